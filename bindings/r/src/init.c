/* Registers the entry point of rust/src/lib.rs with R. */

#include <stdint.h>

#include <R_ext/Rdynload.h>
#include <Rinternals.h>

SEXP savvy_run__ffi(SEXP operation, SEXP arguments, SEXP pause);

/* An R error must not jump over Rust's frames, so savvy returns it, with the lowest bit set: either
 * a message, or the token of an unwinding that R had begun. */
static SEXP value_or_error(SEXP returned) {
    SEXP cause = (SEXP)((uintptr_t)returned & ~(uintptr_t)1);
    if (cause == returned) return returned;
    if (TYPEOF(cause) != CHARSXP) R_ContinueUnwind(cause);
    Rf_errorcall(R_NilValue, "%s", CHAR(cause));
}

static SEXP run(SEXP operation, SEXP arguments, SEXP pause) {
    return value_or_error(savvy_run__ffi(operation, arguments, pause));
}

void R_init_rsstilt(DllInfo *library) {
    static const R_CallMethodDef routines[] = {
        {"c_run", (DL_FUNC)run, 3},
        {NULL, NULL, 0},
    };
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
