#include "import/format_table.h"

#include "base/error.h"
#include "base/path.h"
#include "io/archive.h"
#include "io/file_type.h"
#include "io/input.h"
#include "io/qza.h"
#include "table/xlsx.h"

static bool is_artifact(Source *source) {
    return is_qza(source->input);
}

static Input *unwrap_artifact(Source *source) {
    return open_qza_table(take_input(source));
}

static bool is_xlsx(Source *source) {
    return is_workbook(source->input);
}

// A sheet comes as CSV of one known kind, so nothing about its spelling is left to guess.
static Input *unwrap_sheet(Source *source) {
    ImportOptions *options = &source->options;
    options->encoding = NULL;
    options->delimiter = ",";
    options->quote = "\"";
    options->decimal = options->decimal < 0 ? 0 : options->decimal;
    return xlsx_sheet(take_input(source), options->sheet);
}

// A build without HDF5 has none of those functions, and refuses such a file before it needs one.
#ifdef HAVE_HDF5
#define OF_HDF5(sniff, read) sniff, read, IN_HDF5
#else
#define OF_HDF5(sniff, read) NULL, NULL, IN_HDF5
#endif

// --from lists the names in this order. A further row for a name goes after all first ones.
static const Format FORMATS[] = {
    {"table", is_table, read_table, IN_LINES,
     .traits = HAS_NO_MARK | LIES_EITHER_WAY | IS_DELIMITED | HAS_ID_COLUMN},
    {"triplets", is_triplets, read_triplets, IN_LINES, .traits = HAS_NO_MARK | IS_DELIMITED},
    {"mtx", is_matrix_market, read_matrix_market, IN_LINES, .traits = LIES_EITHER_WAY},
    {"10x", is_tenx, read_tenx, IN_FILES | IN_ARCHIVE,
     .traits = HAS_NO_MARK | HAS_LAYERS | HAS_FEATURE_IDS | HAS_FEATURE_TYPES},
    {"uci", is_uci, read_uci, IN_LINES, .traits = 0},
    {"ldac", is_ldac, read_ldac, IN_LINES, .traits = 0},
    {"mothur", is_mothur, read_mothur, IN_LINES, .traits = HAS_NO_MARK | IS_DELIMITED | HAS_LABELS},
    {"h5ad", OF_HDF5(is_h5ad, read_h5ad),
     .traits = HAS_LAYERS | HAS_FEATURE_IDS | HAS_FEATURE_TYPES},
    {"10x-h5", OF_HDF5(is_tenx_h5, read_tenx_h5),
     .traits = HAS_NO_MARK | HAS_LAYERS | HAS_FEATURE_IDS | HAS_FEATURE_TYPES},
    {"loom", OF_HDF5(is_loom, read_loom), .traits = HAS_LAYERS | HAS_FEATURE_IDS | HAS_ID_COLUMN},
    {"biom", is_biom_json, read_biom_json, IN_BYTES, .traits = 0},
    {"qza", is_artifact, .containers = IN_ARCHIVE, .unwrap = unwrap_artifact},
    {"xlsx", is_xlsx, .containers = IN_ARCHIVE, .unwrap = unwrap_sheet},
    {"biom", OF_HDF5(is_biom_hdf5, read_biom_hdf5), .traits = 0},
};

const Format OUR_COUNTS = {.name = "counts"}, NO_MATRIX = {.name = "text"};

static const Format *format_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (strcmp(FORMATS[i].name, name) == 0)
            return &FORMATS[i];
    return NULL;
}

const char *format_choices(void) {
    static Buffer choices;
    choices.size = 0;
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (format_named(FORMATS[i].name) == &FORMATS[i])
            buffer_format(&choices, "%s%s", i ? "|" : "", FORMATS[i].name);
    return buffer_text(&choices);
}

// The format that claims the source, taken as this container; or NULL.
static const Format *sniff(Source *source, Container container) {
    source->container = container;
    for (int turn = 0; turn < 2; turn++)
        for (const Format *format = FORMATS; format < FORMATS + COUNT_OF(FORMATS); format++)
            if (format->containers & container && (format->traits & HAS_NO_MARK ? 1 : 0) == turn &&
                format->sniff(source))
                return format;
    return NULL;
}

// Stops, with the way to convert it, if the lines are JSON. They are left to be read.
static void refuse_json(Lines *lines) {
    size_t size;
    const char *text = lines_peek(lines, &size);
    if (!looks_like_json(text, size) && !is_array_of_numbers(text, size))
        return;
    const char *second = strchr(text, '\n');
    bool is_lines = second && second > text && strchr("}]", second[-1]) && second[1] == *text;
    fail("%s is %s, which is neither a table nor lines of text; --column NAME reads its texts, "
         "and jq can write its counts as TSV",
         lines_name(lines), is_lines ? "JSON Lines" : "JSON");
}

// Lines are what --from says, since only a guess could contradict it. It may also say 10x, whose
// reader then tells what such a folder has; or biom, as people call the TSV that biom writes.
static const Format *format_of_lines(Source *source, Input *input) {
    source->lines = lines_open(input, source->options.encoding);
    source->container = IN_LINES;
    refuse_json(source->lines);
    const Format *format = format_named(is_wanted(source, "biom") ? "table" : source->wanted);
    if (format && (format->containers & IN_LINES || is_wanted(source, "10x")))
        return format;
    format = sniff(source, IN_LINES);
    return format ? format : &NO_MATRIX;
}

static const Format *format_of_input(Source *source, Input *input) {
    Kind kind = declared_kind(input);
    if (kind != KIND_UNKNOWN && kind != KIND_COUNTS)
        fail_wrong_kind(source->name, kind, KIND_COUNTS);
    if (is_hdf5(input)) {
        source->root = hdf5_open(input);
        const Format *format = sniff(source, IN_HDF5);
        if (!format)
            refuse_unknown_hdf5(&source->root, source->name);
        return format;
    }
    source->input = input;
    if (kind == KIND_COUNTS)
        return &OUR_COUNTS;
    const Archive *archive = input_archive(input);
    const Format *format = sniff(source, archive ? IN_ARCHIVE : IN_BYTES);
    if (format || (archive && archive_is_folder(archive)))
        return format ? format : &NO_MATRIX;
    return format_of_lines(source, take_input(source));
}

// A sheet is lines whatever it begins with, and with --from xlsx it is a table.
static FoundFormat unwrap(Source *source, const Format *wrapper) {
    Input *input = wrapper->unwrap(source);
    bool is_sheet = wrapper == format_named("xlsx");
    const Format *inner = (is_sheet ? format_of_lines : format_of_input)(source, input);
    if (inner->unwrap)
        fail("%s has a file of the format %s where its table should be", source->name, inner->name);
    if (inner == &NO_MATRIX && is_sheet && is_wanted(source, "xlsx"))
        inner = format_named("table");
    return (FoundFormat){inner == &NO_MATRIX ? inner : wrapper, inner};
}

static bool is_as_wanted(const Source *source, FoundFormat found) {
    const char *name = found.outer->name;
    return !*source->wanted || is_wanted(source, name) || is_wanted(source, found.inner->name) ||
           found.outer == &OUR_COUNTS ||
           (is_wanted(source, "10x") && strcmp(name, "10x-h5") == 0) ||
           (is_wanted(source, "biom") && strcmp(name, "table") == 0);
}

FoundFormat open_matrix(const char *path, const ImportOptions *options, Source *source) {
    *source =
        (Source){path, NULL, options->format == ANY_FORMAT ? "" : FORMATS[options->format].name,
                 .options = *options};
    const Format *format = sniff(source, IN_FILES);
    if (format || is_folder(path)) {
        format = format ? format : &NO_MATRIX;
        return (FoundFormat){format, format};
    }
    Input *input = input_open(path);
    input_require_content(input);
    source->name = copy_text(input_name(input));
    format = format_of_input(source, input);
    FoundFormat found = format->unwrap ? unwrap(source, format) : (FoundFormat){format, format};
    if (!is_as_wanted(source, found))
        fail("%s is not %s, as --from says; its content shows %s", source->name, source->wanted,
             found.outer->name);
    return found;
}
