#include "import/meta_out.h"

#include "stream/table_writer.h"

// A negative number is no formula, and a backslash before it would make its column text.
static void put_fact(Output *output, Field text) {
    double number;
    text = trimmed(text);
    if (text.length && *text.text == '-' && parse_real(text.text, text.length, &number)) {
        buffer_add(output_buffer(output), text.text, text.length);
        buffer_add_byte(output_buffer(output), '\t');
        return;
    }
    if (text.length)
        text.text[text.length] = '\0';
    table_put_name(output, text.length ? text.text : "NA");
}

static void put_header(Output *output, const Facts *facts, const size_t *shown, size_t count) {
    Names heads = {0};
    DistinctNames distinct = {.names = &heads};
    for (size_t c = 0; c <= count; c++) {
        char *head = c ? (char *)facts_head(facts, shown[c - 1]) : "doc";
        uint32_t number = add_distinct(&distinct, (Field){head, strlen(head)});
        table_put_name(output, names_text(&heads, number));
    }
    table_end_row(output);
    distinct_names_finish(&distinct, "the header for --meta-out");
    names_free(&heads);
}

void write_document_facts(Output *output, Axis *documents) {
    Facts *facts = &documents->facts;
    size_t *shown = allocate(facts->count, sizeof *shown), count = 0;
    for (size_t column = 0; column < facts->count; column++)
        if (facts_head(facts, column))
            shown[count++] = column;
    put_header(output, facts, shown, count);
    for (size_t i = 0; count && i < documents->count; i++) {
        if (documents->names.count)
            table_put_name(output, names_text(&documents->names, i));
        else
            table_put_count(output, i + 1);
        for (size_t c = 0; c < count; c++)
            put_fact(output, facts_take(facts, shown[c], origin_of(documents, i)));
        table_end_row(output);
    }
    if (count)
        note("wrote %zu column%s about the documents, from '%.40s' on", count, plural(count),
             facts_head(facts, shown[0]));
    free(shown);
}
