// An HDF5 file, and the groups and datasets in it. Nothing outside the file is ever opened: neither
// another file that it links to, nor a plugin. One file is open at a time.
#ifndef TTS_IMPORT_HDF5_FILE_H
#define TTS_IMPORT_HDF5_FILE_H

#include "import/hdf5/guard.h"
#include "io/bytes.h"
#include "table/field.h"

// A group or a dataset.
typedef struct {
    int64_t id; // the library's hid_t
    bool is_group;
    char path[256]; // for messages
} Node;

// Takes the input over, and returns the root group, which hdf5_close closes.
Node hdf5_open(Input *input);
void hdf5_close(Node *root);

uint64_t hdf5_file_size(void);

// `path` may have several steps, as in "raw/X".
bool node_has(const Node *group, const char *path);
Node node_open(const Node *group, const char *path); // stops if there is none
void node_close(Node *node);

// The names in the group at `path`, in their order as text; none if there is no such group.
Texts node_children(const Node *group, const char *path);

// As fail, after "FILE: PATH ".
_Noreturn void node_fail(const Node *node, const char *format, ...) PRINTF_LIKE(2, 3);

// Makes a call of the library under the guard, and returns its result, unless that is the sign of
// failure; then it stops with the cause.
#define checked_for(node, call) checked_result(node, WATCHED(call))
int64_t checked_result(const Node *node, int64_t result);

// Stops with a list of what the file holds, for one that is of no format that we read.
_Noreturn void refuse_unknown_hdf5(const Node *root, const char *name);

#endif
