// Libraries that only some inputs need are loaded at their first use, because loading HDF5,
// libarchive or ICU would cost every stage milliseconds. A binding lists what it takes from one:
//
//   #define EXPAT_SYMBOLS(X) X(XML_ParserCreate) X(XML_Parse)
//   DECLARE_LIBRARY(ExpatApi, expat_api, EXPAT_SYMBOLS);
//   DEFINE_LIBRARY(ExpatApi, expat_api, EXPAT_SYMBOLS, EXPAT_SONAME, "libexpat1", "reading xlsx")
//
// Then expat_api()->XML_Parse has the type that the library's header gives it. A variable may be
// listed too, and its member points to it. A name that the header renames with a macro, as ICU does
// to add its version, is looked up as renamed.
//
// Where Debian renames a library's package from one release to the next, as it does libicu72, name
// the package of its headers, which keeps its name and depends on the other.
#ifndef TTS_BASE_DYNAMIC_H
#define TTS_BASE_DYNAMIC_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

// The Makefile finds these, so each is the library whose headers the tools were compiled with.
extern const char HDF5_SONAME[], ARCHIVE_SONAME[], JANSSON_SONAME[], EXPAT_SONAME[], ICU_SONAME[];

typedef struct {
    const char *soname;
    const char *package, *purpose; // for the error if the library is missing
    const char *const *symbols;    // ends with NULL
    void *table;                   // has a pointer for each symbol, in their order
    atomic_bool is_loaded;
} DynamicLibrary;

// Fills the table, once, or stops with an error. Safe from any thread.
void load_library(DynamicLibrary *library);

// For the files named *_absent.c, which stand in where the build found no headers for a library:
// see scripts/libraries.mk. `package` is the Debian package that has them.
_Noreturn void fail_built_without(const char *library, const char *package, const char *purpose);

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and types
#define LIBRARY_MEMBER(name) __typeof__(name) *name;
#define LIBRARY_SPELLING(name) #name,
#define LIBRARY_SYMBOL(name) LIBRARY_SPELLING(name)

#define DECLARE_LIBRARY(Table, getter, SYMBOLS)                                                    \
    typedef struct {                                                                               \
        SYMBOLS(LIBRARY_MEMBER)                                                                    \
    } Table;                                                                                       \
    const Table *getter(void)

#define DEFINE_LIBRARY(Table, getter, SYMBOLS, soname, package, purpose)                           \
    const Table *getter(void) {                                                                    \
        static Table table;                                                                        \
        static const char *const symbols[] = {SYMBOLS(LIBRARY_SYMBOL) NULL};                       \
        static DynamicLibrary library = {soname, package, purpose, symbols, &table, false};        \
        if (!atomic_load_explicit(&library.is_loaded, memory_order_acquire))                       \
            load_library(&library);                                                                \
        return &table;                                                                             \
    }
// NOLINTEND(bugprone-macro-parentheses)

#endif
