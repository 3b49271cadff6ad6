#include "pipeline/folder/same_documents.h"

#include <zlib.h>

#include "format/counts.h"
#include "pipeline/run/files.h"

// Damage would end the process if the reader of counts met it, and the new fit would be lost.
static bool is_undamaged(const char *path) {
    char chunk[1 << 16];
    gzFile file = gzopen(path, "rbe");
    while (file && gzread(file, chunk, sizeof chunk) > 0)
        continue;
    int error = Z_ERRNO;
    if (file)
        gzerror(file, &error);
    return file && gzclose(file) == Z_OK && error == Z_OK;
}

static uLong add_text(uLong checksum, const char *text) {
    return crc32_z(checksum, (const Bytef *)text, strlen(text) + 1);
}

// A number names a place and not a document. So the start of the text counts too, or where that
// was not kept, the length.
static uLong checksum_of_documents(const char *path) {
    CountsReader *reader = counts_open(&path, 1);
    Documents block = {0};
    uLong checksum = 0;
    char spare[NUMBER_ROOM];
    while (counts_read(reader, &block))
        for (Document document = {0}; documents_next(&block, &document);) {
            const char *name = document_name(&document, spare);
            checksum = add_text(checksum, name);
            if (name[strspn(name, "0123456789")])
                continue;
            checksum = document.excerpt ? add_text(checksum, document.excerpt)
                                        : crc32_z(checksum, (const Bytef *)&document.length,
                                                  sizeof document.length);
        }
    counts_close(reader);
    documents_free(&block);
    return checksum;
}

bool have_same_documents(const char *first, const char *second) {
    if (!is_undamaged(first) || !is_undamaged(second))
        return false;
    silence_stderr(); // the stages have already said all that a reader would
    bool are_same = checksum_of_documents(first) == checksum_of_documents(second);
    restore_stderr();
    return are_same;
}
