cdef extern from "pages.h":
    void advise_huge_pages "fz_use_huge_pages"()
