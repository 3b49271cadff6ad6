#include "base/error.h"
#include "format/table_reader.h"
#include "numeric/vector.h"
#include "report/sections.h"

// Each rank on the frequency curve is this many times the last, or one more.
static const double RANK_STEP = 1.02;
enum { DROPPED_SHOWN = 12 };

void add_scree(Buffer *json, const char *path) {
    static const char *const keys[] = {"auto", "knee", "noise"};
    TableReader *table = table_open_any(input_open(path), KIND_UNKNOWN);
    if (!table_next(table) || table->field_count < 2 ||
        strcmp(table->fields[1].text, "eigenvalue") != 0)
        fail("%s is not the output of tts-scree", path);
    json_open(json, "scree", '{');
    double value;
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (stream_header_numbers(&table->header, keys[i], &value, 1))
            json_real(json, keys[i], value);
    const char *faint = stream_header_find(&table->header, "faint");
    json_count(json, "faint", faint && strcmp(faint, "yes") == 0);
    json_open(json, "values", '[');
    for (size_t rows = 0; rows <= MOST_TOPICS && table_next(table); rows++) {
        if (table->field_count < 2)
            lines_fail(table->lines, "the row has no eigenvalue");
        json_real(json, NULL, table_real(table, 1));
    }
    json_close(json, ']');
    json_close(json, '}');
    table_close(table);
}

static void add_curve(Buffer *json, const Names *words, const double *frequencies,
                      const uint32_t *order, size_t count) {
    json_open(json, "curve", '[');
    for (size_t rank = 1; rank <= count;
         rank = rank == count ? count + 1
                              : smaller(count, (size_t)((double)rank * RANK_STEP) + 1)) {
        json_open(json, NULL, '[');
        json_count(json, NULL, rank);
        json_real(json, NULL, frequencies[order[rank - 1]]);
        json_text(json, NULL, names_text(words, order[rank - 1]), NAME_BYTES);
        json_close(json, ']');
    }
    json_close(json, ']');
}

void add_frequencies(Buffer *json, Survey *survey, double cutoff) {
    const CountsReader *reader = survey->counts;
    FrequencySums *sums = &survey->sums;
    RESERVE_ZEROED(sums->words, sums->capacity, reader->words.count);
    vector_scale(sums->words, 1 / sums->documents, reader->words.count);
    uint32_t *order = names_ranked(&reader->words, sums->words);
    size_t occurring = 0, kept = 0, kept_tokens = 0;
    while (occurring < reader->words.count && sums->words[order[occurring]] > 0)
        occurring++;
    for (; kept < occurring && sums->words[order[kept]] >= cutoff; kept++)
        kept_tokens += survey->totals.words[order[kept]].count;

    json_open(json, "frequencies", '{');
    json_count(json, "tokens", survey->totals.tokens);
    json_count(json, "words", occurring);
    json_real(json, "cutoff", cutoff);
    json_count(json, "keptWords", kept);
    json_count(json, "keptTokens", kept_tokens);
    add_curve(json, &reader->words, sums->words, order, occurring);
    json_open(json, "dropped", '[');
    for (size_t rank = kept; rank < smaller(occurring, kept + DROPPED_SHOWN); rank++)
        json_text(json, NULL, names_text(&reader->words, order[rank]), NAME_BYTES);
    json_close(json, ']');
    json_close(json, '}');
    free(order);
}
