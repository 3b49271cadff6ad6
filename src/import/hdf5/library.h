// libhdf5, loaded at its first use. Its macros for types and flags call functions that are not
// linked, so take those from the variables listed here.
#ifndef TTS_IMPORT_HDF5_LIBRARY_H
#define TTS_IMPORT_HDF5_LIBRARY_H

#include <hdf5.h>
#include <stdbool.h>

#include "base/dynamic.h"

// clang-format off
#define HDF5_SYMBOLS(X) \
    X(H5dont_atexit) X(H5open) X(H5allocate_memory) X(H5free_memory) X(H5PLset_loading_state) \
    X(H5Eset_auto2) X(H5Ewalk2) X(H5Zregister) X(H5Zfilter_avail) X(H5Fopen) X(H5Fclose) \
    X(H5Pcreate) X(H5Pclose) X(H5Pset_elink_cb) X(H5Pget_layout) X(H5Pget_external_count) \
    X(H5Pget_chunk) X(H5Pget_nfilters) X(H5Pget_filter2) X(H5Lexists) X(H5Lget_name_by_idx) \
    X(H5Gget_info) X(H5Oopen) X(H5Oclose) X(H5Iget_type) X(H5Aexists) X(H5Aopen) X(H5Aclose) \
    X(H5Aget_space) X(H5Aget_type) X(H5Aread) X(H5Dget_create_plist) X(H5Dget_space) \
    X(H5Dget_type) X(H5Dget_num_chunks) X(H5Dget_chunk_storage_size) \
    X(H5Dread) X(H5Dread_chunk) X(H5Screate_simple) X(H5Sclose) X(H5Sselect_hyperslab) \
    X(H5Sget_simple_extent_dims) X(H5Sget_simple_extent_npoints) \
    X(H5Tcopy) X(H5Tcreate) X(H5Tinsert) X(H5Tclose) X(H5Tequal) X(H5Tget_class) X(H5Tget_size) \
    X(H5Tget_sign) X(H5Tis_variable_str) X(H5Tget_nmembers) X(H5Tget_member_name) \
    X(H5Tget_member_type) X(H5Tget_member_index) X(H5P_CLS_LINK_ACCESS_ID_g) \
    X(H5T_NATIVE_INT8_g) X(H5T_NATIVE_UINT8_g) X(H5T_NATIVE_INT16_g) X(H5T_NATIVE_UINT16_g) \
    X(H5T_NATIVE_INT32_g) X(H5T_NATIVE_UINT32_g) X(H5T_NATIVE_INT64_g) X(H5T_NATIVE_UINT64_g) \
    X(H5T_NATIVE_FLOAT_g) X(H5T_NATIVE_DOUBLE_g)
// clang-format on

DECLARE_LIBRARY(Hdf5Api, hdf5, HDF5_SYMBOLS);

// Reads a chunk as it is stored, which takes `size` bytes. HDF5 2 changed the call that does this.
herr_t read_raw_chunk(hid_t dataset, const hsize_t *corner, uint32_t *skipped_filters, void *bytes,
                      size_t size);

// Adds LZF, the compression that h5py brings and libhdf5 lacks. Returns whether the library took
// it.
bool register_lzf(void);

#endif
