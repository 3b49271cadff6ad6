// What the page says of the run as a whole: how it was made, and what kind of data it is of.
#include <regex.h>

#include "base/error.h"
#include "base/path.h"
#include "base/utf8.h"
#include "base/version.h"
#include "format/run_folder.h"
#include "io/input.h"
#include "report/json.h"
#include "report/sections.h"

enum { MOST_LINES = 60 };

static void add_line(Buffer *json, const char *line, size_t number) {
    if (number <= MOST_LINES)
        json_text(json, NULL, number < MOST_LINES ? line : "... and more", LINE_BYTES);
}

// Leaves out repeated lines, and a script's comments and settings. Returns whether the file exists.
static bool add_lines_of(Buffer *json, const char *folder, const char *name) {
    char *path = file_in(folder, name);
    if (!path)
        return false;
    Lines *lines = lines_open(input_open(path), NULL);
    Names seen = {0};
    size_t length;
    for (const char *line; (line = lines_next(lines, &length));)
        if (*line != '#' && strncmp(line, "set ", 4) != 0 &&
            names_find(&seen, line, length) == NO_NAME)
            add_line(json, line, names_add(&seen, line, length));
    names_free(&seen);
    lines_close(lines);
    free(path);
    return true;
}

void add_provenance(Buffer *json, const char *folder, const char *title, const Topics *topics) {
    title = title ? title : folder;
    Buffer mended = {0};
    utf8_mend_line(title, strlen(title), &mended);
    json_text(json, "title", buffer_text(&mended), NAME_BYTES);
    buffer_free(&mended);
    json_text(json, "version", TTS_VERSION, NAME_BYTES);
    json_open(json, "pipeline", '[');
    if (!add_lines_of(json, folder, RUN_SCRIPT))
        for (size_t i = 0; i < topics->history.count; i++)
            add_line(json, topics->history.entries[i].value, i);
    json_close(json, ']');
    json_open(json, "warnings", '[');
    add_lines_of(json, folder, RUN_WARNINGS);
    json_close(json, ']');
}

enum { WORDS_LOOKED_AT = 200 };

// Each is a POSIX extended expression. Genes are known by their ids, and by the families that are
// abundant in almost any tissue; taxa by ranks, by the ids of clustering tools, by hashes and
// sequences, and by the endings of Latin names.
static const char GENES[] =
    "^(ENS[A-Z]*G[0-9]{6}|FBgn[0-9]|WBGene[0-9]|AT[1-5]G[0-9]{5}|([Mm][Tt]-[A-Za-z]+[0-9]*|"
    "(RP[LS]|Rp[ls]|rp[ls])[0-9]+[A-Za-z]?|MALAT1|Malat1|ACTB|Actb|GAPDH|Gapdh|B2M|TMSB[0-9X]+|"
    "EEF1A1|HLA-[A-Z0-9]+|(CD|S100A)[0-9]+[A-Z]?)$)";
static const char TAXA[] = "^([dkpcofgs]__|(z?otu|asv|sv|denovo|taxon)[ "
                           "_.-]?[0-9]|[0-9a-f]{32}|[ACGT]{60})|;[ ]?[pcofgs]__|"
                           "[a-z](bacter|bacteria|bacterium|bacteroides|bacillus|coccus|monas|"
                           "vibrio|myces|aceae)([^a-z]|$)|"
                           "^(bacteroides|prevotella|clostridium)";
static const char BARCODE[] = "(^|[^A-Za-z])[ACGT]{10,32}([^A-Za-z]|$)";

// These match the command that imported the counts.
static const char CELL_IMPORT[] =
    "\\.(h5ad|loom)|--from[ =](10x|h5ad|loom)|--feature-(ids|type)|(feature|gene)_bc_matri";
static const char TAXON_IMPORT[] =
    "\\.(biom|qza|shared)|--from[ =](biom|qza|mothur)|--(taxonomy|rank)[ =]|feature-table";

static regex_t compiled(const char *pattern, int flags) {
    regex_t expression;
    if (regcomp(&expression, pattern, REG_EXTENDED | REG_NOSUB | flags) != 0)
        fail("out of memory");
    return expression;
}

static bool matches(const char *text, const char *pattern) {
    regex_t expression = compiled(pattern, 0);
    bool found = regexec(&expression, text, 0, NULL, 0) == 0;
    regfree(&expression);
    return found;
}

// The share of the first words, which are the commonest, that match.
static double share_matching(const Names *words, const char *pattern, int flags) {
    regex_t expression = compiled(pattern, flags);
    size_t count = smaller(words->count, WORDS_LOOKED_AT), found = 0;
    for (size_t j = 0; j < count; j++)
        found += regexec(&expression, names_text(words, j), 0, NULL, 0) == 0;
    regfree(&expression);
    return (double)found / (double)count;
}

// "genes" are those of samples that are not single cells.
static const char *data_kind(const Topics *topics, const char *first_document) {
    if (command_of(&topics->history, "tts-count"))
        return "text";
    const char *import = command_of(&topics->history, "tts-import");
    import = import ? import : "";
    if (share_matching(&topics->words, TAXA, REG_ICASE) >= 0.15 || matches(import, TAXON_IMPORT))
        return "taxa";
    if (matches(first_document, BARCODE) || matches(import, CELL_IMPORT))
        return "cells";
    return share_matching(&topics->words, GENES, 0) >= 0.05 ? "genes" : "text";
}

void add_data_kind(Buffer *json, const Topics *topics, const char *first_document) {
    json_text(json, "subject", data_kind(topics, first_document), NAME_BYTES);
}
