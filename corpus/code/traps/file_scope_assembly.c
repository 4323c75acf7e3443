// Both halves of a pair lie in assembly outside any function.
// unknown: assembly at file scope
__asm__(".text\n.globl enter\nenter:\n\tmovl $1, (%rdi)\n\tmovl (%rsi), %eax\n\tret\n");
