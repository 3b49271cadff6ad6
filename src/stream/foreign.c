#include "stream/foreign.h"

#include <string.h>

#include "base/error.h"
#include "base/memory.h"

enum { SAMPLE_SIZE = 4096 };

typedef struct {
    size_t offset;
    const char *magic;
    const char *also; // must occur somewhere in the sample too
    const char *what;
} Signature;

static const Signature SIGNATURES[] = {
    {0, "%PDF-", "", "a PDF; convert it with pdftotext"},
    {0, "PK\3\4", "xl/", "an Excel workbook (xlsx); save the sheet as CSV"},
    {0, "PK\3\4", "word/", "a Word document (docx); save it as plain text, or use pandoc"},
    {0, "PK\3\4", "opendocument", "an OpenDocument file; save it as CSV or plain text"},
    {0, "PK\3\4", "",
     "a zip archive, or an xlsx or docx file; unzip it, or save it as CSV or text"},
    {0, "\xd0\xcf\x11\xe0", "", "an old Office file (xls or doc); save it as CSV or plain text"},
    {0, "{\\rtf1", "", "an RTF document; save it as plain text"},
    {4, "1AY&SY", "BZh", "bzip2 (bz2) data; pipe it through bzcat"},
    {0, "\x28\xb5\x2f\xfd", "", "zstd data; pipe it through zstdcat"},
    {0, "\3757zXZ", "", "xz data; pipe it through xzcat"},
    {0, "7z\xbc\xaf", "", "a 7-Zip archive; unpack it with 7z"},
    {0, "\x1f\x8b\x08", "", "gzip data inside gzip; pipe it through zcat"},
    {257, "ustar", "000", "a tar archive; unpack it with tar and name the folder"},
    {0, "\x89HDF\r\n", "",
     "HDF5 (h5, h5ad, loom or BIOM); export it as a 10x folder or Matrix Market, or with 'biom "
     "convert --to-tsv'"},
    {0, "PAR1\x15", "", "a Parquet file; export it as CSV"},
    {0, "RDX2\n", "", "an R data file; export it with write.csv or Matrix::writeMM"},
    {0, "RDX3\n", "", "an R data file; export it with write.csv or Matrix::writeMM"},
    {0, "\x89PNG", "", "a PNG image"},
    {0, "\xff\xd8\xff", "", "a JPEG image"},
};

void refuse_foreign_file(Input *input) {
    size_t size;
    const char *sample = input_peek(input, SAMPLE_SIZE, &size);
    for (const Signature *s = SIGNATURES; s < SIGNATURES + COUNT_OF(SIGNATURES); s++) {
        size_t length = strlen(s->magic);
        bool could_be_prose = s->offset > 8 && !memchr(sample, 0, size);
        if (size >= s->offset + length && memcmp(sample + s->offset, s->magic, length) == 0 &&
            memmem(sample, size, s->also, strlen(s->also)) && !could_be_prose)
            fail("%s is %s", input_name(input), s->what);
    }
}
