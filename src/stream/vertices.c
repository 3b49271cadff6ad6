#include "stream/vertices.h"

#include <unistd.h>

#include "base/error.h"
#include "base/number.h"
#include "stream/escape.h"

enum { MOST_NAMED = 10 };

// The words of a list so far: those that the cloud has, and those that it lacks.
typedef struct {
    const Cloud *cloud;
    Names known, unknown;
    Buffer room;
} Corners;

bool vertices_are_spelled_out(const char *value) {
    return strchr(value, ',') && access(value, F_OK) != 0;
}

// A word may have been cut from one of our tables, with its escapes, or be in R's quotes.
static uint32_t find_word(Corners *corners, Field field) {
    const Names *words = &corners->cloud->words;
    Field word = normal_name(field, &corners->room);
    uint32_t found = names_find(words, word.text, word.length);
    if (found == NO_NAME && word.length > 2 && *word.text == '"' &&
        word.text[word.length - 1] == '"') {
        word = (Field){word.text + 1, word.length - 2};
        found = names_find(words, word.text, word.length);
    }
    return found != NO_NAME ? found
                            : names_find(words, word.text, unescape(word.text, word.length));
}

static void add_corner(Corners *corners, Field field) {
    uint32_t word = find_word(corners, field);
    size_t before = corners->known.count;
    field = trimmed(field);
    if (word == NO_NAME && field.length)
        names_add(&corners->unknown, field.text, field.length);
    else if (word != NO_NAME &&
             names_add_from(&corners->known, &corners->cloud->words, word) < before)
        fail("--vertices has '%.60s' twice; each corner needs a word of its own",
             names_text(&corners->cloud->words, word));
}

static void add_pieces(Corners *corners, const char *line) {
    const char *separators = strpbrk(line, ",\t") ? ",\t" : " ";
    for (size_t length; *line; line += length + (line[length] != '\0')) {
        length = strcspn(line, separators);
        add_corner(corners, (Field){(char *)line, length});
    }
}

// `text` is `count` terminated lines. Of several, each is one word, perhaps below a header and
// after the row numbers that R and pandas write.
static void add_lines(Corners *corners, char *text, size_t count) {
    bool has_header = count == cloud_topic_count(corners->cloud) + 1,
         is_numbered = has_header && (*text == ',' || strncmp(text, "\"\",", 3) == 0);
    for (size_t i = 0; i < count; i++, text += strlen(text) + 1) {
        char *comma = is_numbered ? strchr(text, ',') : NULL, *start = comma ? comma + 1 : text;
        Field word = {start, strlen(start)};
        bool is_known = find_word(corners, word) != NO_NAME;
        if (count == 1 && !is_known)
            add_pieces(corners, text);
        else if (i || !has_header || (is_known && !is_numbered && !field_is(word, "word|x")))
            add_corner(corners, word);
    }
}

static void place_corners(Cloud *cloud, Corners *corners) {
    size_t K = cloud_topic_count(cloud), lacking = corners->unknown.count;
    Buffer named = {0};
    for (size_t i = 0; i < smaller(lacking, MOST_NAMED); i++)
        buffer_format(&named, "%s'%.60s'", i ? ", " : "", names_text(&corners->unknown, i));
    if (lacking)
        fail("--vertices: the cloud has no word %s%s; check the spelling and the case, or lower "
             "--alpha if the threshold removed it",
             buffer_text(&named), lacking > MOST_NAMED ? " and more" : "");
    if (corners->known.count != K)
        fail("--vertices has %zu word%s, and the cloud needs %zu vertices, one for each topic",
             corners->known.count, plural(corners->known.count), K);
    uint32_t rows[MOST_TOPICS];
    for (size_t k = 0; k < K; k++)
        rows[k] = names_find_from(&cloud->words, &corners->known, k);
    matrix_free(&cloud->vertices);
    cloud->vertices = matrix_of_rows(&cloud->points, rows, K);
}

static bool is_number(const char *text) {
    Field field = trimmed((Field){(char *)text, strlen(text)});
    double number;
    return parse_real(field.text, field.length, &number);
}

// Rows of coordinates end with a number, but so may a word. Where a vertex is one number, a line
// that is one number is taken for a vertex.
static bool ends_with_coordinates(Corners *corners, const char *first, char *last, size_t count) {
    Field line = trimmed((Field){last, strlen(last)});
    const char *end = line.text + line.length;
    while (end > line.text && !strchr(" \t", end[-1]))
        end--;
    if (!is_number(end))
        return false;
    if (end > line.text)
        return find_word(corners, line) == NO_NAME && (count > 1 || strchr(last, '.'));
    return corners->cloud->points.columns == 1 && (count != 2 || is_number(first));
}

static void read_file(Cloud *cloud, Corners *corners, const char *path) {
    Input *input = input_open(path);
    input_require_content(input);
    Lines *lines = lines_open(input, NULL);
    Buffer whole = {0}, filled = {0};
    size_t length, count = 0, last = 0;
    for (const char *line; (line = lines_next(lines, &length));) {
        buffer_format(&whole, "%s\n", line);
        if (!line[strspn(line, " \t")] || strncmp(line, "# ", 2) == 0)
            continue;
        count++;
        last = filled.size;
        buffer_add(&filled, line, length + 1);
    }
    TableReader *table =
        table_open_any(input_of_bytes(lines_name(lines), whole.bytes, whole.size), KIND_CLOUD);
    char *text = buffer_text(&filled);
    if (table->header.count || !cloud->points.columns || !count ||
        ends_with_coordinates(corners, text, text + last, count)) {
        cloud_take_vertices(cloud, table);
    } else {
        add_lines(corners, text, count);
        place_corners(cloud, corners);
    }
    table_close(table);
    lines_close(lines);
    buffer_free(&whole);
    buffer_free(&filled);
}

void choose_vertices(Cloud *cloud, const char *value) {
    Corners corners = {.cloud = cloud};
    if (vertices_are_spelled_out(value)) {
        add_pieces(&corners, value);
        place_corners(cloud, &corners);
    } else {
        read_file(cloud, &corners, value);
    }
    names_free(&corners.known);
    names_free(&corners.unknown);
    buffer_free(&corners.room);
}
