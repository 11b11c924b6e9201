// The parts of Microsoft's C runtime that a Rust program links statically. It is compiled once for each part,
// so that a library does not come to need `main`.
#include <windows.h>

#ifdef PROGRAM

// Rust's std asks Windows for the arguments itself.
extern int rust_main(int count, char **arguments) __asm__("main");

void mainCRTStartup(void) {
  ExitProcess(rust_main(0, NULL));
}

#else

BOOL WINAPI _DllMainCRTStartup(HINSTANCE library, DWORD reason, void *reserved) {
  return TRUE;
}

// The linker sorts sections by what follows the `$`, so these enclose the thread-local data and its callbacks.
#define SECTION(name) __attribute__((section(name), used))
SECTION(".tls") static char data_start = 0;
SECTION(".tls$ZZZ") static char data_end = 0;
SECTION(".CRT$XLA") static const PIMAGE_TLS_CALLBACK before_callbacks[1] = {NULL};
SECTION(".CRT$XLZ") static const PIMAGE_TLS_CALLBACK after_callbacks[1] = {NULL};

ULONG _tls_index = 0;
const IMAGE_TLS_DIRECTORY _tls_used = {
    .StartAddressOfRawData = (ULONG_PTR)&data_start,
    .EndAddressOfRawData = (ULONG_PTR)&data_end,
    .AddressOfIndex = (ULONG_PTR)&_tls_index,
    .AddressOfCallBacks = (ULONG_PTR)(before_callbacks + 1),
};

// Only the addresses of these are used: by code with floats, and by panics.
int _fltused = 0;
void *type_info_vtable __asm__("\"??_7type_info@@6B@\"") = NULL;

// The stack probe, which gcc's own library has under another name.
__asm__(".text\n.globl __chkstk\n__chkstk: jmp ___chkstk_ms");

#endif
