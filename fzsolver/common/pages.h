// Puts the heap on huge pages, which spares most page faults in loading and many TLB misses in search.
#pragma once

#include <Python.h>

#if defined(__GLIBC__) && !FZSOLVER_DEBUG
#include <initializer_list>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static const int FZ_HEAP_BYTES = 1 << 30, FZ_PAGE_BYTES = 2 << 20;
static char *fz_heap_start, *fz_heap_end;
static PyObjectArenaAllocator fz_plain_arenas;

static bool fz_is_on_heap(void* block) { return fz_heap_start <= (char*)block && (char*)block < fz_heap_end; }

static void* fz_new_arena(void*, size_t size) {
    void* arena = malloc(size);
    if (fz_is_on_heap(arena)) return arena;
    free(arena);
    return fz_plain_arenas.alloc(fz_plain_arenas.ctx, size);
}

static void fz_free_arena(void*, void* arena, size_t size) {
    if (fz_is_on_heap(arena)) free(arena);
    else fz_plain_arenas.free(fz_plain_arenas.ctx, arena, size);
}

static void fz_use_huge_pages() {
    // The heap is reserved at once, which must not use up a limit on memory.
    for (auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit limit;
        if (fz_heap_end || getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
    }
    char* start = (char*)sbrk(0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TOP_PAD, FZ_HEAP_BYTES);
    void* volatile block = malloc(16 << 20);
    free(block);
    mallopt(M_TOP_PAD, 128 << 10);
    fz_heap_start = start;
    fz_heap_end = (char*)sbrk(0);
    char* first = (char*)(((uintptr_t)start + FZ_PAGE_BYTES) & ~(uintptr_t)(FZ_PAGE_BYTES - 1));
    if (first >= fz_heap_end || madvise(first, fz_heap_end - first, MADV_HUGEPAGE) != 0) return;
    block = malloc(first - start);  // passes over what comes before the first whole page
    PyObject_GetArenaAllocator(&fz_plain_arenas);
    PyObjectArenaAllocator arenas = {nullptr, fz_new_arena, fz_free_arena};
    PyObject_SetArenaAllocator(&arenas);
}
#else
static void fz_use_huge_pages() {}
#endif
