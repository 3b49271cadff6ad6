#include "report/json.h"

#include <math.h>

#include "base/number.h"

enum { DIGITS = 4, ALL_DIGITS = 15 };

static void begin_value(Buffer *json, const char *key) {
    if (json->size && json->bytes[json->size - 1] != '[' && json->bytes[json->size - 1] != '{')
        buffer_add_byte(json, ',');
    if (key)
        buffer_format(json, "\"%s\":", key);
}

void json_open(Buffer *json, const char *key, char bracket) {
    begin_value(json, key);
    buffer_add_byte(json, bracket);
}

void json_close(Buffer *json, char bracket) {
    buffer_add_byte(json, bracket);
}

// "<" is among them, so that no word can end the script element or open a comment in it.
static bool needs_escape(unsigned char byte) {
    return byte < ' ' || byte == 0x7f || byte == '"' || byte == '\\' || byte == '<' ||
           byte == '>' || byte == '&';
}

void json_text(Buffer *json, const char *key, const char *text, size_t most) {
    begin_value(json, key);
    buffer_add_byte(json, '"');
    for (size_t start = json->size; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (json->size - start >= most && (byte & 0xc0) != 0x80) {
            buffer_add_text(json, "\\u2026");
            break;
        }
        if (needs_escape(byte))
            buffer_format(json, "\\u%04x", byte);
        else
            buffer_add_byte(json, *text);
    }
    buffer_add_byte(json, '"');
}

void json_count(Buffer *json, const char *key, size_t count) {
    begin_value(json, key);
    json->size += format_count(buffer_room(json, NUMBER_ROOM), count);
}

static void add_real(Buffer *json, const char *key, double value, int digits) {
    begin_value(json, key);
    if (isfinite(value))
        json->size += format_real(buffer_room(json, NUMBER_ROOM), value, digits);
    else
        buffer_add_text(json, "null");
}

void json_real(Buffer *json, const char *key, double value) {
    add_real(json, key, value, DIGITS);
}

void json_exact(Buffer *json, const char *key, double value) {
    add_real(json, key, value, ALL_DIGITS);
}

void json_reals(Buffer *json, const char *key, const double *values, size_t count) {
    json_open(json, key, '[');
    for (size_t i = 0; i < count; i++)
        json_real(json, NULL, values[i]);
    json_close(json, ']');
}

void json_take(Buffer *json, Buffer *members) {
    if (members->size)
        begin_value(json, NULL);
    buffer_add(json, members->bytes, members->size);
    buffer_free(members);
}
