#include "report/subject.h"

#include <regex.h>

#include "base/error.h"
#include "model/stream_header.h"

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
static const char OF_CELLS[] =
    "\\.(h5ad|loom)|--from[ =](10x|h5ad|loom)|--feature-(ids|type)|(feature|gene)_bc_matri";
static const char OF_TAXA[] =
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

Subject subject_of(const Topics *topics, const char *document) {
    if (*command_of(&topics->history, "tts-count"))
        return SUBJECT_TEXT;
    const char *import = command_of(&topics->history, "tts-import");
    if (share_matching(&topics->words, TAXA, REG_ICASE) >= 0.15 || matches(import, OF_TAXA))
        return SUBJECT_TAXA;
    if (matches(document, BARCODE) || matches(import, OF_CELLS))
        return SUBJECT_CELLS;
    return share_matching(&topics->words, GENES, 0) >= 0.05 ? SUBJECT_GENES : SUBJECT_TEXT;
}
