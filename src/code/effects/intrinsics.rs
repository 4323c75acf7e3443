//! LLVM's intrinsics.

use super::model::Model;
use crate::program::{BinaryOp, Ordering};

/// The name is without `llvm.`.
pub fn model(name: &str) -> Model {
    use BinaryOp::*;
    let mut parts = name.split('.');
    let (first, second, third) = (parts.next().unwrap_or(""), parts.next(), parts.next());
    let signed = first.starts_with('s');
    match (first, first.get(1..).unwrap_or(""), second) {
        ("memcpy" | "memmove", ..) => Model::Copy,
        ("memset", ..) => Model::Fill,
        ("expect" | "threadlocal" | "launder" | "strip" | "ptr" | "ssa", ..) => Model::Identity,
        ("trap" | "ubsantrap" | "debugtrap", ..) => Model::Exits,
        ("objectsize", ..) => Model::Constant(-1),
        ("ctpop", ..) => Model::CountOnes,
        ("x86", _, Some("sse2" | "sse")) => match third {
            Some("mfence") => Model::Fence(Ordering::SeqCst),
            Some("lfence") => Model::Fence(Ordering::Acquire),
            Some("sfence") => Model::Fence(Ordering::Release),
            Some("pause") => Model::Nothing,
            _ => Model::Observes,
        },
        ("coro", _, Some("suspend")) => Model::Suspends,
        ("coro", _, Some("resume" | "destroy" | "await")) => Model::Resumes,
        ("eh", _, Some("sjlj")) if third == Some("longjmp") => Model::Jumps,
        ("eh", _, Some("sjlj")) => Model::SetsJump,
        ("x86", _, Some("xbegin")) => Model::Unsupported,
        (
            "lifetime" | "assume" | "experimental" | "invariant" | "is" | "prefetch" | "donothing"
            | "stacksave" | "stackrestore" | "sideeffect" | "var" | "va_end",
            ..,
        ) => Model::Nothing,
        ("va_start" | "va_copy" | "masked", ..) => Model::Plain,
        (_, "add", Some("with")) => Model::Checked { op: Add, signed },
        (_, "sub", Some("with")) => Model::Checked { op: Sub, signed },
        (_, "mul", Some("with")) => Model::Checked { op: Mul, signed },
        (_, "add", Some("sat")) => Model::Saturating { op: Add, signed },
        (_, "sub", Some("sat")) => Model::Saturating { op: Sub, signed },
        ("smax" | "umax", ..) => Model::Extreme { op: Gt, signed },
        ("smin" | "umin", ..) => Model::Extreme { op: Lt, signed },
        ("scmp" | "ucmp", ..) => Model::ThreeWay { signed },
        _ => Model::Observes,
    }
}
