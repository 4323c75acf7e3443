// Both halves of a pair lie in a naked function.
// unknown: naked function
#[unsafe(naked)]
pub unsafe extern "C" fn enter(mine: *mut u32, other: *const u32) -> u32 {
    core::arch::naked_asm!("mov dword ptr [rdi], 1", "mov eax, [rsi]", "ret")
}
