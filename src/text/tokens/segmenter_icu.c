// Cuts a run of unspaced letters into words with ICU's break iterator.
#include <unicode/ubrk.h>
#include <unicode/utext.h>

#include "base/dynamic.h"
#include "base/error.h"
#include "text/tokens/segmenter.h"

#define ICU_SYMBOLS(X)                                                                             \
    X(ubrk_open)                                                                                   \
    X(ubrk_setUText) X(ubrk_next) X(ubrk_close) X(utext_openUTF8) X(utext_close) X(u_errorName)
DECLARE_LIBRARY(IcuApi, icu_api, ICU_SYMBOLS);
DEFINE_LIBRARY(IcuApi, icu_api, ICU_SYMBOLS, ICU_SONAME, "libicu-dev",
               "cutting Chinese, Japanese or Thai into words")

void segment_run(Segmenter *segmenter, const char *run, size_t size, Buffer *spaced) {
    const IcuApi *icu = icu_api();
    UErrorCode status = U_ZERO_ERROR;
    if (!segmenter->breaks)
        segmenter->breaks = icu->ubrk_open(UBRK_WORD, "", NULL, 0, &status);
    segmenter->text = icu->utext_openUTF8(segmenter->text, run, (int64_t)size, &status);
    if (U_SUCCESS(status))
        icu->ubrk_setUText(segmenter->breaks, segmenter->text, &status);
    if (U_FAILURE(status))
        fail("ICU cannot cut the text into words: %s", icu->u_errorName(status));
    buffer_add_byte(spaced, ' ');
    for (int32_t from = 0, to; (to = icu->ubrk_next(segmenter->breaks)) != UBRK_DONE; from = to) {
        buffer_add(spaced, run + from, (size_t)(to - from));
        buffer_add_byte(spaced, ' ');
    }
}

void segmenter_free(Segmenter *segmenter) {
    if (!segmenter->breaks)
        return;
    icu_api()->ubrk_close(segmenter->breaks);
    icu_api()->utext_close(segmenter->text);
}
