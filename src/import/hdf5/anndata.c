#include "import/hdf5/anndata.h"

#include "import/hdf5/dataset.h"

// Those that may stand where we read, as of anndata 0.13.
static const struct {
    const char *types, *versions;
} KNOWN[] = {
    {"anndata|raw|dict|null|csr_matrix|csc_matrix", "0.1.0"},
    {"nullable-integer|nullable-boolean|nullable-string-array", "0.1.0"},
    {"array|string-array|rec-array|categorical", "0.2.0"},
    {"dataframe", "0.1.0|0.2.0"},
};

const char *unknown_encoding(const Node *element) {
    static Buffer description;
    Texts types = attribute_texts(element, "encoding-type"),
          versions = attribute_texts(element, "encoding-version");
    Field type = texts_at(&types, 0), version = texts_at(&versions, 0);
    bool is_known = !type.length;
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        is_known |= field_is(type, KNOWN[i].types) &&
                    (!version.length || field_is(version, KNOWN[i].versions));
    description.size = 0;
    buffer_format(&description, "encoding-type '%.40s' and encoding-version '%.20s'", type.text,
                  version.text);
    texts_free(&types);
    texts_free(&versions);
    return is_known ? NULL : buffer_text(&description);
}

void require_known_encoding(const Node *element) {
    const char *encoding = unknown_encoding(element);
    if (encoding)
        node_fail(
            element,
            "has %s, which this release of tts does not know; save the file with anndata 0.13 "
            "or older, or export the counts as Matrix Market",
            encoding);
}
