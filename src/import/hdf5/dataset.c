#include "import/hdf5/dataset.h"

#include <math.h>

#include "base/number.h"
#include "import/hdf5/library.h"

// Deflate packs 1,032 bytes into one at the very best.
enum { BEST_PACKING = 1100, SPARE_CHUNKS = 10000, MOST_CHUNK_BYTES = 1 << 30 };

static void read_filters(Dataset *dataset, hid_t plan) {
    const Node *node = &dataset->node;
    int64_t count = checked_for(node, hdf5()->H5Pget_nfilters(plan));
    for (unsigned i = 0; i < count; i++) {
        char name[64] = "";
        H5Z_filter_t filter = (H5Z_filter_t)checked_for(
            node,
            hdf5()->H5Pget_filter2(plan, i, NULL, &(size_t){0}, NULL, sizeof name - 1, name, NULL));
        if (filter == H5Z_FILTER_SHUFFLE && !i)
            dataset->is_shuffled = true;
        else if (filter == H5Z_FILTER_DEFLATE && !dataset->is_deflated)
            dataset->is_deflated = true;
        else
            dataset->has_other_filters = true;
        if (hdf5()->H5Zfilter_avail(filter) <= 0)
            node_fail(node,
                      "is compressed with the HDF5 filter %d%s%s, which is not read; save it with "
                      "gzip, with lzf or uncompressed",
                      filter, *name ? ", " : "", name);
    }
}

static void read_shape(Dataset *dataset, hid_t space) {
    const Node *node = &dataset->node;
    hsize_t sizes[H5S_MAX_RANK];
    dataset->rank = (int)checked_for(node, hdf5()->H5Sget_simple_extent_dims(space, sizes, NULL));
    double count = dataset->rank ? 1 : (double)hdf5()->H5Sget_simple_extent_npoints(space);
    for (int axis = 0; axis < dataset->rank; axis++)
        count *= (double)sizes[axis];
    if (count < 0 || count > (double)MOST_COUNT)
        node_fail(node, "claims %.3g values, which is past the limit of 2^53", count);
    dataset->count = (size_t)count;
    for (int axis = 0; axis < 2; axis++)
        dataset->sizes[axis] = axis < dataset->rank ? sizes[axis] : 1;
}

// HDF5 reads a chunk that was never written as zeros. A dense matrix may leave many out, but a list
// that does so claims a length that it does not have.
static bool has_its_chunks(Dataset *dataset, hid_t plan, hid_t space) {
    const Node *node = &dataset->node;
    hsize_t chunk[2] = {1, 1}, stored = 0;
    checked_for(node, hdf5()->H5Pget_chunk(plan, 2, chunk));
    double bytes = (double)chunk[0] * (double)chunk[1] * (double)hdf5()->H5Tget_size(dataset->type);
    if (bytes < 1 || bytes > MOST_CHUNK_BYTES)
        node_fail(node, "has chunks of %.0f bytes, where the limit is 1 GiB", bytes);
    hdf5_guard_allow((uint64_t)bytes);
    size_t needed = 1;
    for (int axis = 0; axis < 2; axis++) {
        dataset->chunk[axis] = chunk[axis];
        needed *= (dataset->sizes[axis] + chunk[axis] - 1) / chunk[axis];
    }
    checked_for(node, hdf5()->H5Dget_num_chunks(node->id, space, &stored));
    if (!dataset->has_other_filters &&
        (double)stored * bytes > BEST_PACKING * (double)hdf5_file_size())
        return false;
    return stored >= needed || (double)dataset->count <= (double)hdf5_file_size() ||
           (dataset->rank == 2 && needed <= SPARE_CHUNKS + BEST_PACKING * stored &&
            (double)dataset->count <= 100.0 * BEST_PACKING * (double)hdf5_file_size());
}

Dataset dataset_open(const Node *group, const char *path) {
    Dataset dataset = {.node = node_open(group, path)};
    const Node *node = &dataset.node;
    if (hdf5()->H5Iget_type(node->id) != H5I_DATASET)
        node_fail(node, "is not a dataset");
    // This comes first, since merely asking for the shape of a virtual dataset may open its
    // sources.
    hid_t plan = checked_for(node, hdf5()->H5Dget_create_plist(node->id));
    int64_t layout = checked_for(node, hdf5()->H5Pget_layout(plan));
    if (layout == H5D_VIRTUAL || hdf5()->H5Pget_external_count(plan) != 0)
        node_fail(node,
                  "is %s dataset, whose values lie in other files; those are not opened, so save "
                  "it as one file",
                  layout == H5D_VIRTUAL ? "a virtual" : "an externally stored");
    read_filters(&dataset, plan);
    dataset.type = checked_for(node, hdf5()->H5Dget_type(node->id));
    dataset.kind = hdf5()->H5Tget_class(dataset.type);
    hid_t space = checked_for(node, hdf5()->H5Dget_space(node->id));
    read_shape(&dataset, space);
    if (dataset.count && dataset.rank <= 2 &&
        !(layout == H5D_CHUNKED ? has_its_chunks(&dataset, plan, space)
                                : dataset.count <= hdf5_file_size()))
        node_fail(node, "claims %zu values, but the file does not hold them", dataset.count);
    hdf5()->H5Sclose(space);
    hdf5()->H5Pclose(plan);
    return dataset;
}

void dataset_close(Dataset *dataset) {
    hdf5()->H5Tclose(dataset->type);
    node_close(&dataset->node);
}

bool holds_numbers(const Dataset *dataset) {
    return dataset->kind == H5T_INTEGER || dataset->kind == H5T_FLOAT || dataset->kind == H5T_ENUM;
}

void require_count(const Dataset *dataset, size_t count, const char *what) {
    if (dataset->count != count)
        node_fail(&dataset->node, "has %zu values, where the matrix has %zu %s", dataset->count,
                  count, what);
}

void dataset_read(const Dataset *dataset, hid_t type, const size_t corner[2], const size_t sizes[2],
                  void *values) {
    const Node *node = &dataset->node;
    hsize_t start[] = {corner[0], corner[1]}, count[] = {sizes[0], sizes[1]};
    if (dataset->rank > 2)
        node_fail(node, "has %d dimensions", dataset->rank);
    hid_t source = checked_for(node, hdf5()->H5Dget_space(node->id));
    hid_t target =
        checked_for(node, hdf5()->H5Screate_simple(dataset->rank == 2 ? 2 : 1, count, NULL));
    if (dataset->rank)
        checked_for(node,
                    hdf5()->H5Sselect_hyperslab(source, H5S_SELECT_SET, start, NULL, count, NULL));
    checked_for(node, hdf5()->H5Dread(node->id, type, target, source, H5P_DEFAULT, values));
    hdf5()->H5Sclose(source);
    hdf5()->H5Sclose(target);
}

enum { SLAB_BYTES = 1 << 20, LONGEST_STRING = 16 << 20, LIST_VALUES_A_BYTE = 200 };

typedef enum {
    AS_NOTHING,
    AS_FIXED,
    AS_POINTER,
    AS_INTEGER,
    AS_UNSIGNED,
    AS_TRUTH,
    AS_SINGLE,
    AS_DOUBLE
} Form;

// How values of a type in the file are to lie in memory.
typedef struct {
    Form form;
    hid_t type;
    size_t width;
} TextType;

static TextType text_type_of(const Node *node, hid_t stored) {
    const Hdf5Api *api = hdf5();
    H5T_class_t kind = api->H5Tget_class(stored);
    size_t width = api->H5Tget_size(stored);
    TextType reading = {AS_NOTHING, *api->H5T_NATIVE_INT64_g, 0};
    if (kind == H5T_STRING)
        reading =
            (TextType){api->H5Tis_variable_str(stored) > 0 ? AS_POINTER : AS_FIXED, stored, 0};
    else if (kind == H5T_FLOAT)
        reading = (TextType){width < sizeof(double) ? AS_SINGLE : AS_DOUBLE,
                             *api->H5T_NATIVE_DOUBLE_g, 0};
    else if (kind == H5T_INTEGER && api->H5Tget_sign(stored) == H5T_SGN_NONE)
        reading = (TextType){AS_UNSIGNED, *api->H5T_NATIVE_UINT64_g, 0};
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
    if (form == AS_UNSIGNED)
        return format_count(text, *(const uint64_t *)value);
    if (form == AS_INTEGER) {
        int64_t number = *(const int64_t *)value;
        *text = '-';
        return (number < 0) +
               format_count(text + (number < 0), number < 0 ? -(uint64_t)number : (uint64_t)number);
    }
    double number = *(const double *)value;
    if (!isfinite(number))
        return 0;
    return format_real_or_id(text, number, form == AS_SINGLE ? 7 : 15);
}

static void add_values(Texts *texts, TextType reading, char *values, size_t count) {
    char number[NUMBER_ROOM];
    for (char *value = values; value < values + count * reading.width; value += reading.width) {
        if (reading.form == AS_FIXED) {
            texts_add(texts, value, reading.width);
        } else if (reading.form == AS_POINTER) {
            char *text = *(char **)value;
            texts_add(texts, text ? text : "", text ? strlen(text) : 0);
            hdf5()->H5free_memory(text);
        } else if (reading.form == AS_TRUTH) {
            const char *truth = *(int64_t *)value ? "True" : "False";
            texts_add(texts, truth, strlen(truth));
        } else {
            texts_add(texts, number, spell_number(reading.form, value, number));
        }
    }
}

static TextType text_type_of_member(const Dataset *dataset, const char *member) {
    const Node *node = &dataset->node;
    unsigned position =
        (unsigned)checked_for(node, hdf5()->H5Tget_member_index(dataset->type, member));
    hid_t stored = checked_for(node, hdf5()->H5Tget_member_type(dataset->type, position));
    TextType reading = text_type_of(node, stored);
    hid_t record = checked_for(node, hdf5()->H5Tcreate(H5T_COMPOUND, reading.width));
    checked_for(node, hdf5()->H5Tinsert(record, member, 0, reading.type));
    hdf5()->H5Tclose(reading.type);
    hdf5()->H5Tclose(stored);
    reading.type = record;
    return reading;
}

Texts dataset_texts(const Dataset *dataset, const char *member) {
    TextType reading =
        member ? text_type_of_member(dataset, member) : text_type_of(&dataset->node, dataset->type);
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
    TextType reading = text_type_of(node, stored);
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
