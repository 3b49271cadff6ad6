// Parses JSON with Jansson, which is loaded at its first use: call json_api()->json_loadb and so
// on. Its macros that only look at a value's type, such as json_is_string, work as they are.
#ifndef TTS_TABLE_JSON_H
#define TTS_TABLE_JSON_H

#include <jansson.h>

#include "base/dynamic.h"

// clang-format off
#define JSON_SYMBOLS(X) \
    X(json_loadb) X(json_set_alloc_funcs) X(json_delete) \
    X(json_object_get) X(json_object_size) X(json_object_iter) X(json_object_iter_next) \
    X(json_object_iter_key) X(json_object_iter_value) X(json_array_get) X(json_array_size) \
    X(json_string_value) X(json_string_length) X(json_integer_value) X(json_real_value) \
    X(json_number_value)
// clang-format on

DECLARE_LIBRARY(JsonApi, json_api, JSON_SYMBOLS);

// Frees what a load returned, in place of json_decref, which would need the library to be linked.
void json_release(json_t *root);

#endif
