#include "import/hdf5/dataset.h"

#include "base/number.h"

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
