; ModuleID = '-'
source_filename = "-"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%struct.gate = type { i32 }

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @open_gate(%struct.gate* noundef %0) #0 !dbg !20 {
  %2 = alloca %struct.gate*, align 8
  %3 = alloca i32, align 4
  store %struct.gate* %0, %struct.gate** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.gate** %2, metadata !32, metadata !DIExpression()), !dbg !33
  %4 = load %struct.gate*, %struct.gate** %2, align 8, !dbg !34
  %5 = getelementptr inbounds %struct.gate, %struct.gate* %4, i32 0, i32 0, !dbg !35
  store i32 1, i32* %3, align 4, !dbg !36
  %6 = load i32, i32* %3, align 4, !dbg !36
  store atomic i32 %6, i32* %5 release, align 4, !dbg !36
  ret void, !dbg !37
}

; Function Attrs: nofree nosync nounwind readnone speculatable willreturn
declare void @llvm.dbg.declare(metadata, metadata, metadata) #1


!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!13, !14, !15, !16, !17, !18, !19}

!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, enums: !2, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "-", directory: ".", checksumkind: CSK_MD5, checksum: "eefd1c520aa1da86f64ea7a5dc4976ad")
!2 = !{!3}
!3 = !DICompositeType(tag: DW_TAG_enumeration_type, name: "memory_order", file: !4, line: 56, baseType: !5, size: 32, elements: !6)
!4 = !DIFile(filename: "/usr/lib/llvm-14/lib/clang/14.0.6/include/stdatomic.h", directory: "", checksumkind: CSK_MD5, checksum: "de5d66a1ef2f5448cc1919ff39db92bc")
!5 = !DIBasicType(name: "unsigned int", size: 32, encoding: DW_ATE_unsigned)
!6 = !{!7, !8, !9, !10, !11, !12}
!7 = !DIEnumerator(name: "memory_order_relaxed", value: 0)
!8 = !DIEnumerator(name: "memory_order_consume", value: 1)
!9 = !DIEnumerator(name: "memory_order_acquire", value: 2)
!10 = !DIEnumerator(name: "memory_order_release", value: 3)
!11 = !DIEnumerator(name: "memory_order_acq_rel", value: 4)
!12 = !DIEnumerator(name: "memory_order_seq_cst", value: 5)
!13 = !{i32 7, !"Dwarf Version", i32 5}
!14 = !{i32 2, !"Debug Info Version", i32 3}
!15 = !{i32 1, !"wchar_size", i32 4}
!16 = !{i32 7, !"PIC Level", i32 2}
!17 = !{i32 7, !"PIE Level", i32 2}
!18 = !{i32 7, !"uwtable", i32 1}
!19 = !{i32 7, !"frame-pointer", i32 2}
!20 = distinct !DISubprogram(name: "open_gate", scope: !21, file: !21, line: 6, type: !22, scopeLine: 6, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !31)
!21 = !DIFile(filename: "rules/no_peer.c", directory: ".")
!22 = !DISubroutineType(types: !23)
!23 = !{null, !24}
!24 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !25, size: 64)
!25 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "gate", file: !21, line: 4, size: 32, elements: !26)
!26 = !{!27}
!27 = !DIDerivedType(tag: DW_TAG_member, name: "open", scope: !25, file: !21, line: 4, baseType: !28, size: 32)
!28 = !DIDerivedType(tag: DW_TAG_typedef, name: "atomic_int", file: !4, line: 92, baseType: !29)
!29 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !30)
!30 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!31 = !{}
!32 = !DILocalVariable(name: "gate", arg: 1, scope: !20, file: !21, line: 6, type: !24)
!33 = !DILocation(line: 6, column: 29, scope: !20)
!34 = !DILocation(line: 6, column: 60, scope: !20)
!35 = !DILocation(line: 6, column: 66, scope: !20)
!36 = !DILocation(line: 6, column: 37, scope: !20)
!37 = !DILocation(line: 6, column: 98, scope: !20)
