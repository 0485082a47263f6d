// Preloaded, this makes paths below $IGNORE_CASE_IN ignore letter case and keep it, as APFS and NTFS do.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define ON_DISK(path) on_disk(path, (char[PATH_MAX]){0})

// Spells each part of the path as the disk does, if it exists.
static const char *on_disk(const char *volatile path, char *found) {
    const char *top = getenv("IGNORE_CASE_IN");
    if (!path || !top || strncmp(path, top, strlen(top))) return path;
    char parts[PATH_MAX], *rest;
    strcpy(parts, path + strlen(top));
    strcpy(found, top);
    for (char *part = strtok_r(parts, "/", &rest); part; part = strtok_r(NULL, "/", &rest)) {
        DIR *folder = REAL(opendir)(found);
        struct dirent *entry = NULL;
        while (folder && (entry = readdir(folder)) && strcasecmp(entry->d_name, part)) {}
        strcat(strcat(found, "/"), entry ? entry->d_name : part);
        if (folder) closedir(folder);
    }
    return found;
}

int open64(const char *path, int flags, ...) {
    va_list more;
    va_start(more, flags);
    int mode = va_arg(more, int);
    va_end(more);
    return REAL(open64)(ON_DISK(path), flags, mode);
}

int statx(int at, const char *path, int flags, unsigned mask, struct statx *into) {
    return REAL(statx)(at, ON_DISK(path), flags, mask, into);
}

int linkat(int from_at, const char *from, int to_at, const char *to, int flags) {
    return REAL(linkat)(from_at, ON_DISK(from), to_at, ON_DISK(to), flags);
}

int mkdir(const char *path, mode_t mode) { return REAL(mkdir)(ON_DISK(path), mode); }
int rmdir(const char *path) { return REAL(rmdir)(ON_DISK(path)); }
int unlink(const char *path) { return REAL(unlink)(ON_DISK(path)); }
DIR *opendir(const char *path) { return REAL(opendir)(ON_DISK(path)); }

// A rename that changes only the case does nothing, as on Linux, unless $RENAME_CHANGES_CASE is set.
int rename(const char *from, const char *to) {
    char from_buffer[PATH_MAX], to_buffer[PATH_MAX];
    const char *real_from = on_disk(from, from_buffer), *real_to = on_disk(to, to_buffer);
    if (getenv("RENAME_CHANGES_CASE") && real_to == to_buffer && !strcmp(real_from, real_to))
        strcpy(strrchr(to_buffer, '/'), strrchr(to, '/'));
    return REAL(rename)(real_from, real_to);
}
