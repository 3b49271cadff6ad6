#include "base/dynamic.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

#include "base/error.h"

static bool fill_table(DynamicLibrary *library) {
    void *handle = dlopen(library->soname, RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; handle && library->symbols[i]; i++) {
        void *address = dlsym(handle, library->symbols[i]);
        if (!address)
            return false;
        memcpy((char *)library->table + i * sizeof address, &address, sizeof address);
    }
    return handle != NULL;
}

void load_library(DynamicLibrary *library) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    bool is_loaded = library->is_loaded || fill_table(library);
    library->is_loaded = is_loaded;
    pthread_mutex_unlock(&lock);
    if (!is_loaded)
        fail("%s needs %s, which cannot be loaded (%s); on Debian, install the package %s",
             library->purpose, library->soname, dlerror(), library->package);
}

void fail_built_without(const char *library, const char *package, const char *purpose) {
    fail("%s needs %s, which tts was built without; install its headers (on Debian, the package "
         "%s) and run make again",
         purpose, library, package);
}
