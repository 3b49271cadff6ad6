// Finds the document that a cell of a user's table names, even where a program on the way has
// respelled the name.
#ifndef TTS_TABLE_DOCUMENT_IDS_H
#define TTS_TABLE_DOCUMENT_IDS_H

#include "table/field.h"

typedef struct {
    const Names *documents;
    // If the names may be line numbers, being whole numbers that rise, the last of them; or else 0.
    uint64_t last_number;

    Names plain;      // the names without what respelling changes; filled at their first use
    uint32_t *owners; // the document of each of those, or NO_NAME if two share it
    size_t capacity;
    Buffer room;
} DocumentIds;

// Borrows the names.
DocumentIds document_ids_open(const Names *documents);
void document_ids_free(DocumentIds *ids);

// Whether the names are 1, 2, 3 and so on, with none left out.
static inline bool go_by_number(const DocumentIds *ids) {
    return ids->last_number == ids->documents->count;
}

// The document with this very name, or NO_NAME.
uint32_t find_document(const DocumentIds *ids, Field name);

// The only document whose name differs just in spelling, or NO_NAME. So 4.0 and 004 name 4, 1e+05
// names 100000, R's X16S.a names 16S-A, and report names the file texts/report.txt.
uint32_t find_respelled(DocumentIds *ids, Field name);

#endif
