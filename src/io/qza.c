#include "io/qza.h"

#include <string.h>

#include "base/error.h"
#include "io/archive.h"
#include "io/input.h"

enum { YAML_BYTES = 4096 };

// The provenance further down has files of the same names.
static size_t find_member(const Archive *archive, const char *inner_path) {
    for (size_t member = 0; member < archive_count(archive); member++) {
        const char *slash = strchr(archive_member_name(archive, member), '/');
        if (slash && strcmp(slash + 1, inner_path) == 0)
            return member;
    }
    return SIZE_MAX;
}

bool is_qza(const Input *input) {
    const Archive *archive = input_archive(input);
    return archive && find_member(archive, "metadata.yaml") != SIZE_MAX &&
           find_member(archive, "VERSION") != SIZE_MAX;
}

static _Noreturn void refuse_artifact(Input *artifact, const char *wanted) {
    Archive *archive = input_archive(artifact);
    size_t size;
    const char *yaml = input_peek(
        archive_open_member(archive, find_member(archive, "metadata.yaml")), YAML_BYTES, &size);
    const char *line = strncmp(yaml, "type: ", 6) == 0 ? yaml : strstr(yaml, "\ntype: ");
    const char *type = line ? strchr(line, ' ') + 1 : "no stated type";
    int length = (int)strcspn(type, "\r\n");
    const char *gloss = memmem(type, (size_t)length, "Sequence", 8)   ? ", which holds sequences"
                        : memmem(type, (size_t)length, "Taxonomy", 8) ? ", which is for --taxonomy"
                                                                      : "";
    fail("%s is a QIIME 2 artifact of %.*s%s, and has no %s", input_name(artifact), length, type,
         gloss, wanted);
}

static Input *open_payload(Input *artifact, const char *inner_path, const char *wanted) {
    size_t member = find_member(input_archive(artifact), inner_path);
    if (member == SIZE_MAX)
        refuse_artifact(artifact, wanted);
    Input *payload = archive_open_member(input_archive(artifact), member);
    input_close(artifact);
    return payload;
}

Input *open_qza_table(Input *artifact) {
    return open_payload(
        artifact, "data/feature-table.biom",
        "table of counts; give the FeatureTable[Frequency], often called table.qza");
}

Input *open_taxonomy(const char *path) {
    Input *input = input_open(path);
    return is_qza(input) ? open_payload(input, "data/taxonomy.tsv",
                                        "taxonomy; --taxonomy wants a FeatureData[Taxonomy]")
                         : input;
}
