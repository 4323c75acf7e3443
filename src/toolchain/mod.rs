//! Runs the user's compilers to get LLVM IR.
