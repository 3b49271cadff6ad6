#include "import/hdf5/strings.h"

#include <math.h>

#include "base/number.h"

enum { SLAB_BYTES = 1 << 20, LONGEST_STRING = 16 << 20, LIST_VALUES_A_BYTE = 200 };

typedef enum { AS_NOTHING, AS_FIXED, AS_POINTER, AS_INTEGER, AS_TRUTH, AS_SINGLE, AS_DOUBLE } Form;

// How values of a type in the file are to lie in memory.
typedef struct {
    Form form;
    hid_t type;
    size_t width;
} Reading;

static Reading reading_of(const Node *node, hid_t stored) {
    const Hdf5Api *api = hdf5();
    H5T_class_t kind = api->H5Tget_class(stored);
    size_t width = api->H5Tget_size(stored);
    Reading reading = {AS_NOTHING, *api->H5T_NATIVE_INT64_g, 0};
    if (kind == H5T_STRING)
        reading = (Reading){api->H5Tis_variable_str(stored) > 0 ? AS_POINTER : AS_FIXED, stored, 0};
    else if (kind == H5T_FLOAT)
        reading =
            (Reading){width < sizeof(double) ? AS_SINGLE : AS_DOUBLE, *api->H5T_NATIVE_DOUBLE_g, 0};
    else if (kind == H5T_INTEGER || kind == H5T_ENUM)
        reading.form =
            kind == H5T_ENUM && api->H5Tget_nmembers(stored) == 2 ? AS_TRUTH : AS_INTEGER;
    reading.type = checked_for(node, api->H5Tcopy(reading.type));
    reading.width = reading.form == AS_POINTER ? sizeof(char *) : api->H5Tget_size(reading.type);
    if (!reading.width || width > LONGEST_STRING)
        node_fail(node, "claims that each of its values takes %zu bytes", width);
    return reading;
}

static size_t spell_number(Form form, const void *value, char text[NUMBER_ROOM]) {
    if (form == AS_INTEGER) {
        int64_t number = *(const int64_t *)value;
        *text = '-';
        return (number < 0) +
               format_count(text + (number < 0), number < 0 ? -(uint64_t)number : (uint64_t)number);
    }
    double number = *(const double *)value;
    if (!isfinite(number))
        return 0;
    return format_real(text, number, form == AS_SINGLE && number != floor(number) ? 7 : 15);
}

static void add_values(Texts *texts, Reading reading, char *values, size_t count) {
    char number[NUMBER_ROOM];
    for (char *value = values; value < values + count * reading.width; value += reading.width) {
        const Hdf5Api *api = hdf5();
        if (reading.form == AS_FIXED) {
            texts_add(texts, value, reading.width);
        } else if (reading.form == AS_POINTER) {
            char *text = *(char **)value;
            texts_add(texts, text ? text : "", text ? strlen(text) : 0);
            api->H5free_memory(text);
        } else if (reading.form == AS_TRUTH) {
            const char *truth = *(int64_t *)value ? "True" : "False";
            texts_add(texts, truth, strlen(truth));
        } else {
            texts_add(texts, number, spell_number(reading.form, value, number));
        }
    }
}

static Reading reading_of_member(const Dataset *dataset, const char *member) {
    const Node *node = &dataset->node;
    unsigned position =
        (unsigned)checked_for(node, hdf5()->H5Tget_member_index(dataset->type, member));
    hid_t stored = checked_for(node, hdf5()->H5Tget_member_type(dataset->type, position));
    Reading reading = reading_of(node, stored);
    hid_t record = checked_for(node, hdf5()->H5Tcreate(H5T_COMPOUND, reading.width));
    checked_for(node, hdf5()->H5Tinsert(record, member, 0, reading.type));
    hdf5()->H5Tclose(reading.type);
    hdf5()->H5Tclose(stored);
    reading.type = record;
    return reading;
}

Texts dataset_texts(const Dataset *dataset, const char *member) {
    Reading reading =
        member ? reading_of_member(dataset, member) : reading_of(&dataset->node, dataset->type);
    Texts texts = {0};
    size_t rows = reading.form && dataset->count && dataset->rank <= 2 ? dataset->sizes[0] : 0,
           columns = dataset->sizes[1];
    if (rows && dataset->count > LIST_VALUES_A_BYTE * hdf5_file_size())
        node_fail(&dataset->node, "claims %zu values, but the file does not hold them",
                  dataset->count);
    size_t step = rows ? round_up(larger(SLAB_BYTES / reading.width / columns, 1),
                                  larger(dataset->chunk[0], 1))
                       : 0;
    for (size_t row = 0; row < rows; row += step) {
        size_t sizes[] = {smaller(step, rows - row), columns};
        char *values = allocate(sizes[0] * columns, reading.width);
        dataset_read(dataset, reading.type, (size_t[]){row, 0}, sizes, values);
        add_values(&texts, reading, values, sizes[0] * columns);
        free(values);
    }
    hdf5()->H5Tclose(reading.type);
    return texts;
}

Texts dataset_members(const Dataset *dataset) {
    Texts names = {0};
    for (int i = 0; dataset->kind == H5T_COMPOUND && i < hdf5()->H5Tget_nmembers(dataset->type);
         i++) {
        char *name = hdf5()->H5Tget_member_name(dataset->type, (unsigned)i);
        if (name)
            texts_add(&names, name, strlen(name));
        hdf5()->H5free_memory(name);
    }
    return names;
}

Texts read_texts(const Node *group, const char *path, size_t count, const char *what) {
    Dataset dataset = dataset_open(group, path);
    require_count(&dataset, count, what);
    Texts texts = dataset_texts(&dataset, NULL);
    if (texts.count != count)
        node_fail(&dataset.node, "holds neither text nor numbers");
    dataset_close(&dataset);
    return texts;
}

Texts attribute_texts(const Node *node, const char *name) {
    Texts texts = {0};
    if (!checked_for(node, hdf5()->H5Aexists(node->id, name)))
        return texts;
    hid_t attribute = checked_for(node, hdf5()->H5Aopen(node->id, name, H5P_DEFAULT));
    hid_t space = checked_for(node, hdf5()->H5Aget_space(attribute)),
          stored = checked_for(node, hdf5()->H5Aget_type(attribute));
    Reading reading = reading_of(node, stored);
    size_t count = (size_t)checked_for(node, hdf5()->H5Sget_simple_extent_npoints(space));
    if (count > hdf5_file_size() / larger(hdf5()->H5Tget_size(stored), 1))
        node_fail(node, "is damaged: its attribute '%s' claims to be larger than the file", name);
    if (count && reading.form) {
        char *values = allocate(count, reading.width);
        checked_for(node, hdf5()->H5Aread(attribute, reading.type, values));
        add_values(&texts, reading, values, count);
        free(values);
    }
    hdf5()->H5Tclose(reading.type);
    hdf5()->H5Tclose(stored);
    hdf5()->H5Sclose(space);
    hdf5()->H5Aclose(attribute);
    return texts;
}

bool attribute_is(const Node *node, const char *name, const char *words) {
    Texts texts = attribute_texts(node, name);
    bool is = texts.count && field_is(texts_at(&texts, 0), words);
    texts_free(&texts);
    return is;
}
