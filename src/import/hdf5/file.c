#include "import/hdf5/file.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "import/hdf5/library.h"

enum { READ_ONLY = 0, CAUSE_ROOM = 200, LONGEST_LINK = 1024 };

static struct {
    char *name;
    SeekableFile bytes;
    hid_t id, link_rules;
} file;

void node_fail(const Node *node, const char *format, ...) {
    FORMAT_MESSAGE(message, format);
    fail("%s: %s %s", file.name, *node->path ? node->path : "the file", message);
}

static herr_t keep_innermost(unsigned depth, const H5E_error2_t *error, void *cause) {
    if (!depth && error->desc)
        (void)snprintf(cause, CAUSE_ROOM, "%s", error->desc);
    return 0;
}

// From version 2 of the superblock on, headers have checksums, which are tested first. So a version
// number that the library does not know is then no damage.
static bool is_newer_format(const char *cause) {
    enum { SUPERBLOCK_VERSION_AT = 8 };
    uint8_t version = 0;
    return (strstr(cause, "bad version number") || strstr(cause, "bad superblock version")) &&
           pread(file.bytes.descriptor, &version, 1, SUPERBLOCK_VERSION_AT) == 1 && version >= 2;
}

int64_t checked_result(const Node *node, int64_t result) {
    if (result >= 0)
        return result;
    char cause[CAUSE_ROOM] = "no cause is given";
    hdf5()->H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, cause);
    if (strstr(cause, "unable to lock"))
        node_fail(node,
                  "cannot be locked (HDF5: %s); close the program that is writing it, or set "
                  "HDF5_USE_FILE_LOCKING=FALSE",
                  cause);
    if (is_newer_format(cause))
        node_fail(
            node,
            "is in a newer format than HDF5 %d.%d reads (%s); load the file and save it again with "
            "the default format, not libver='latest', or build tts with a newer HDF5",
            H5_VERS_MAJOR, H5_VERS_MINOR, cause);
    node_fail(node, "is damaged or cut short (HDF5: %s)", cause);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the library gives the signature
static herr_t refuse_link(const char *parent, const char *group, const char *target,
                          const char *object, unsigned *flags, hid_t access, void *context) {
    (void)parent, (void)group, (void)flags, (void)access, (void)context;
    fail("%s has an external link, to '%.100s' in another file, '%.200s'; such links are not "
         "followed, so save it as one file",
         file.name, object, target);
}

Node hdf5_open(Input *input) {
    const Hdf5Api *api = hdf5();
    Node root = {.is_group = true};
    file.name = copy_text(input_name(input));
    file.bytes = seekable_open(input, true);
    input_close(input);
    api->H5dont_atexit(); // it would tidy up outside the guard
    if (api->H5open() < 0 || api->H5Eset_auto2(H5E_DEFAULT, NULL, NULL) < 0 ||
        api->H5PLset_loading_state(0) < 0 || !register_lzf())
        fail("cannot start the HDF5 library to read %s", file.name);
    file.link_rules = checked_for(&root, api->H5Pcreate(*api->H5P_CLS_LINK_ACCESS_ID_g));
    checked_for(&root, api->H5Pset_elink_cb(file.link_rules, refuse_link, NULL));
    hdf5_guard_begin(file.name, file.bytes.size);
    root.id = file.id = checked_for(&root, api->H5Fopen(file.bytes.path, READ_ONLY, H5P_DEFAULT));
    return root;
}

void hdf5_close(Node *root) {
    hdf5()->H5Pclose(file.link_rules);
    WATCHED(hdf5()->H5Fclose(root->id));
    hdf5_guard_end();
    seekable_close(&file.bytes);
    free(file.name);
}

uint64_t hdf5_file_size(void) {
    return file.bytes.size;
}

// NOLINTNEXTLINE(misc-no-recursion): once for each step of a short path
bool node_has(const Node *group, const char *path) {
    size_t length = strcspn(path, "/");
    if (!group->is_group || !length || strlen(path) >= LONGEST_LINK)
        return false;
    char step[LONGEST_LINK];
    (void)snprintf(step, sizeof step, "%.*s", (int)length, path);
    if (!checked_for(group, hdf5()->H5Lexists(group->id, step, file.link_rules)))
        return false;
    if (!path[length])
        return true;
    Node child = node_open(group, step);
    bool has = node_has(&child, path + length + 1);
    node_close(&child);
    return has;
}

// NOLINTNEXTLINE(misc-no-recursion)
Node node_open(const Node *group, const char *path) {
    Node node;
    (void)snprintf(node.path, sizeof node.path, "%.120s%s%.120s", group->path,
                   *group->path ? "/" : "", path);
    if (!node_has(group, path))
        node_fail(&node, "is missing");
    node.id = checked_for(&node, hdf5()->H5Oopen(group->id, path, file.link_rules));
    node.is_group = hdf5()->H5Iget_type(node.id) == H5I_GROUP;
    return node;
}

void node_close(Node *node) {
    WATCHED(hdf5()->H5Oclose(node->id));
}

Texts node_children(const Node *group, const char *path) {
    Texts names = {0};
    bool is_itself = strcmp(path, ".") == 0;
    if (!is_itself && !node_has(group, path))
        return names;
    Node parent = is_itself ? *group : node_open(group, path);
    H5G_info_t about = {0};
    if (parent.is_group)
        checked_for(&parent, hdf5()->H5Gget_info(parent.id, &about));
    for (hsize_t i = 0; i < about.nlinks; i++) {
        char name[LONGEST_LINK] = "";
        checked_for(&parent, hdf5()->H5Lget_name_by_idx(parent.id, ".", H5_INDEX_NAME, H5_ITER_INC,
                                                        i, name, sizeof name, file.link_rules));
        texts_add(&names, name, sizeof name);
    }
    if (!is_itself)
        node_close(&parent);
    return names;
}

void refuse_unknown_hdf5(const Node *root, const char *name) {
    Texts children = node_children(root, ".");
    Buffer list = {0};
    list_texts(&children, &list);
    fail("%s is HDF5, but not h5ad, 10x, loom or BIOM: it holds %s; export the counts as one of "
         "those, or as Matrix Market",
         name, buffer_text(&list));
}
