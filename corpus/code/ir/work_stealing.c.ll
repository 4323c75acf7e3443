; ModuleID = '-'
source_filename = "-"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%struct.deque = type { i64, i64, [64 x i8*] }

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @deque_init(%struct.deque* noundef %0) #0 !dbg !20 {
  %2 = alloca %struct.deque*, align 8
  store %struct.deque* %0, %struct.deque** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.deque** %2, metadata !39, metadata !DIExpression()), !dbg !40
  %3 = load %struct.deque*, %struct.deque** %2, align 8, !dbg !41
  %4 = getelementptr inbounds %struct.deque, %struct.deque* %3, i32 0, i32 0, !dbg !42
  store i64 0, i64* %4, align 8, !dbg !43
  %5 = load %struct.deque*, %struct.deque** %2, align 8, !dbg !44
  %6 = getelementptr inbounds %struct.deque, %struct.deque* %5, i32 0, i32 1, !dbg !45
  store i64 0, i64* %6, align 8, !dbg !46
  ret void, !dbg !47
}

; Function Attrs: nofree nosync nounwind readnone speculatable willreturn
declare void @llvm.dbg.declare(metadata, metadata, metadata) #1

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @deque_push(%struct.deque* noundef %0, i8* noundef %1) #0 !dbg !48 {
  %3 = alloca %struct.deque*, align 8
  %4 = alloca i8*, align 8
  %5 = alloca i64, align 8
  %6 = alloca i64, align 8
  %7 = alloca i8*, align 8
  %8 = alloca i64, align 8
  store %struct.deque* %0, %struct.deque** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.deque** %3, metadata !51, metadata !DIExpression()), !dbg !52
  store i8* %1, i8** %4, align 8
  call void @llvm.dbg.declare(metadata i8** %4, metadata !53, metadata !DIExpression()), !dbg !54
  call void @llvm.dbg.declare(metadata i64* %5, metadata !55, metadata !DIExpression()), !dbg !56
  %9 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !57
  %10 = getelementptr inbounds %struct.deque, %struct.deque* %9, i32 0, i32 1, !dbg !58
  %11 = load atomic i64, i64* %10 monotonic, align 8, !dbg !59
  store i64 %11, i64* %6, align 8, !dbg !59
  %12 = load i64, i64* %6, align 8, !dbg !59
  store i64 %12, i64* %5, align 8, !dbg !56
  %13 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !60
  %14 = getelementptr inbounds %struct.deque, %struct.deque* %13, i32 0, i32 2, !dbg !61
  %15 = load i64, i64* %5, align 8, !dbg !62
  %16 = srem i64 %15, 64, !dbg !63
  %17 = getelementptr inbounds [64 x i8*], [64 x i8*]* %14, i64 0, i64 %16, !dbg !60
  %18 = load i8*, i8** %4, align 8, !dbg !64
  store i8* %18, i8** %7, align 8, !dbg !65
  %19 = bitcast i8** %17 to i64*, !dbg !65
  %20 = bitcast i8** %7 to i64*, !dbg !65
  %21 = load i64, i64* %20, align 8, !dbg !65
  store atomic i64 %21, i64* %19 monotonic, align 8, !dbg !65
  %22 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !66
  %23 = getelementptr inbounds %struct.deque, %struct.deque* %22, i32 0, i32 1, !dbg !67
  %24 = load i64, i64* %5, align 8, !dbg !68
  %25 = add nsw i64 %24, 1, !dbg !69
  store i64 %25, i64* %8, align 8, !dbg !70
  %26 = load i64, i64* %8, align 8, !dbg !70
  store atomic i64 %26, i64* %23 release, align 8, !dbg !70
  ret void, !dbg !71
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i8* @deque_take(%struct.deque* noundef %0) #0 !dbg !72 {
  %2 = alloca i8*, align 8
  %3 = alloca %struct.deque*, align 8
  %4 = alloca i64, align 8
  %5 = alloca i64, align 8
  %6 = alloca i64, align 8
  %7 = alloca i64, align 8
  %8 = alloca i64, align 8
  %9 = alloca i8*, align 8
  %10 = alloca i64, align 8
  %11 = alloca i8, align 1
  %12 = alloca i64, align 8
  store %struct.deque* %0, %struct.deque** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.deque** %3, metadata !75, metadata !DIExpression()), !dbg !76
  call void @llvm.dbg.declare(metadata i64* %4, metadata !77, metadata !DIExpression()), !dbg !78
  %13 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !79
  %14 = getelementptr inbounds %struct.deque, %struct.deque* %13, i32 0, i32 1, !dbg !80
  %15 = load atomic i64, i64* %14 monotonic, align 8, !dbg !81
  store i64 %15, i64* %5, align 8, !dbg !81
  %16 = load i64, i64* %5, align 8, !dbg !81
  %17 = sub nsw i64 %16, 1, !dbg !82
  store i64 %17, i64* %4, align 8, !dbg !78
  %18 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !83
  %19 = getelementptr inbounds %struct.deque, %struct.deque* %18, i32 0, i32 1, !dbg !84
  %20 = load i64, i64* %4, align 8, !dbg !85
  store i64 %20, i64* %6, align 8, !dbg !86
  %21 = load i64, i64* %6, align 8, !dbg !86
  store atomic i64 %21, i64* %19 monotonic, align 8, !dbg !86
  fence seq_cst, !dbg !87
  call void @llvm.dbg.declare(metadata i64* %7, metadata !88, metadata !DIExpression()), !dbg !89
  %22 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !90
  %23 = getelementptr inbounds %struct.deque, %struct.deque* %22, i32 0, i32 0, !dbg !91
  %24 = load atomic i64, i64* %23 monotonic, align 8, !dbg !92
  store i64 %24, i64* %8, align 8, !dbg !92
  %25 = load i64, i64* %8, align 8, !dbg !92
  store i64 %25, i64* %7, align 8, !dbg !89
  call void @llvm.dbg.declare(metadata i8** %9, metadata !93, metadata !DIExpression()), !dbg !94
  %26 = load i64, i64* %7, align 8, !dbg !95
  %27 = load i64, i64* %4, align 8, !dbg !96
  %28 = icmp sle i64 %26, %27, !dbg !97
  br i1 %28, label %29, label %38, !dbg !95

29:                                               ; preds = %1
  %30 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !98
  %31 = getelementptr inbounds %struct.deque, %struct.deque* %30, i32 0, i32 2, !dbg !99
  %32 = load i64, i64* %4, align 8, !dbg !100
  %33 = srem i64 %32, 64, !dbg !101
  %34 = getelementptr inbounds [64 x i8*], [64 x i8*]* %31, i64 0, i64 %33, !dbg !98
  %35 = bitcast i8** %34 to i64*, !dbg !98
  %36 = load atomic i64, i64* %35 seq_cst, align 8, !dbg !98
  %37 = inttoptr i64 %36 to i8*, !dbg !98
  br label %39, !dbg !95

38:                                               ; preds = %1
  br label %39, !dbg !95

39:                                               ; preds = %38, %29
  %40 = phi i8* [ %37, %29 ], [ null, %38 ], !dbg !95
  store i8* %40, i8** %9, align 8, !dbg !94
  %41 = load i64, i64* %7, align 8, !dbg !102
  %42 = load i64, i64* %4, align 8, !dbg !104
  %43 = icmp slt i64 %41, %42, !dbg !105
  br i1 %43, label %44, label %46, !dbg !106

44:                                               ; preds = %39
  %45 = load i8*, i8** %9, align 8, !dbg !107
  store i8* %45, i8** %2, align 8, !dbg !108
  br label %73, !dbg !108

46:                                               ; preds = %39
  %47 = load i64, i64* %7, align 8, !dbg !109
  %48 = load i64, i64* %4, align 8, !dbg !111
  %49 = icmp eq i64 %47, %48, !dbg !112
  br i1 %49, label %50, label %66, !dbg !113

50:                                               ; preds = %46
  %51 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !114
  %52 = getelementptr inbounds %struct.deque, %struct.deque* %51, i32 0, i32 0, !dbg !114
  %53 = load i64, i64* %7, align 8, !dbg !114
  %54 = add nsw i64 %53, 1, !dbg !114
  store i64 %54, i64* %10, align 8, !dbg !114
  %55 = load i64, i64* %7, align 8, !dbg !114
  %56 = load i64, i64* %10, align 8, !dbg !114
  %57 = cmpxchg i64* %52, i64 %55, i64 %56 seq_cst seq_cst, align 8, !dbg !114
  %58 = extractvalue { i64, i1 } %57, 0, !dbg !114
  %59 = extractvalue { i64, i1 } %57, 1, !dbg !114
  br i1 %59, label %61, label %60, !dbg !114

60:                                               ; preds = %50
  store i64 %58, i64* %7, align 8, !dbg !114
  br label %61, !dbg !114

61:                                               ; preds = %60, %50
  %62 = zext i1 %59 to i8, !dbg !114
  store i8 %62, i8* %11, align 1, !dbg !114
  %63 = load i8, i8* %11, align 1, !dbg !114
  %64 = trunc i8 %63 to i1, !dbg !114
  br i1 %64, label %66, label %65, !dbg !115

65:                                               ; preds = %61
  store i8* null, i8** %9, align 8, !dbg !116
  br label %66, !dbg !117

66:                                               ; preds = %65, %61, %46
  %67 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !118
  %68 = getelementptr inbounds %struct.deque, %struct.deque* %67, i32 0, i32 1, !dbg !119
  %69 = load i64, i64* %4, align 8, !dbg !120
  %70 = add nsw i64 %69, 1, !dbg !121
  store i64 %70, i64* %12, align 8, !dbg !122
  %71 = load i64, i64* %12, align 8, !dbg !122
  store atomic i64 %71, i64* %68 monotonic, align 8, !dbg !122
  %72 = load i8*, i8** %9, align 8, !dbg !123
  store i8* %72, i8** %2, align 8, !dbg !124
  br label %73, !dbg !124

73:                                               ; preds = %66, %44
  %74 = load i8*, i8** %2, align 8, !dbg !125
  ret i8* %74, !dbg !125
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i8* @deque_steal(%struct.deque* noundef %0) #0 !dbg !126 {
  %2 = alloca i8*, align 8
  %3 = alloca %struct.deque*, align 8
  %4 = alloca i64, align 8
  %5 = alloca i64, align 8
  %6 = alloca i64, align 8
  %7 = alloca i8*, align 8
  %8 = alloca i64, align 8
  %9 = alloca i8, align 1
  store %struct.deque* %0, %struct.deque** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.deque** %3, metadata !127, metadata !DIExpression()), !dbg !128
  call void @llvm.dbg.declare(metadata i64* %4, metadata !129, metadata !DIExpression()), !dbg !130
  %10 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !131
  %11 = getelementptr inbounds %struct.deque, %struct.deque* %10, i32 0, i32 0, !dbg !131
  %12 = load atomic i64, i64* %11 seq_cst, align 8, !dbg !131
  store i64 %12, i64* %5, align 8, !dbg !131
  %13 = load i64, i64* %5, align 8, !dbg !131
  store i64 %13, i64* %4, align 8, !dbg !130
  %14 = load i64, i64* %4, align 8, !dbg !132
  %15 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !134
  %16 = getelementptr inbounds %struct.deque, %struct.deque* %15, i32 0, i32 1, !dbg !134
  %17 = load atomic i64, i64* %16 seq_cst, align 8, !dbg !134
  store i64 %17, i64* %6, align 8, !dbg !134
  %18 = load i64, i64* %6, align 8, !dbg !134
  %19 = icmp sge i64 %14, %18, !dbg !135
  br i1 %19, label %20, label %21, !dbg !136

20:                                               ; preds = %1
  store i8* null, i8** %2, align 8, !dbg !137
  br label %49, !dbg !137

21:                                               ; preds = %1
  call void @llvm.dbg.declare(metadata i8** %7, metadata !138, metadata !DIExpression()), !dbg !139
  %22 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !140
  %23 = getelementptr inbounds %struct.deque, %struct.deque* %22, i32 0, i32 2, !dbg !141
  %24 = load i64, i64* %4, align 8, !dbg !142
  %25 = srem i64 %24, 64, !dbg !143
  %26 = getelementptr inbounds [64 x i8*], [64 x i8*]* %23, i64 0, i64 %25, !dbg !140
  %27 = bitcast i8** %26 to i64*, !dbg !140
  %28 = load atomic i64, i64* %27 seq_cst, align 8, !dbg !140
  %29 = inttoptr i64 %28 to i8*, !dbg !140
  store i8* %29, i8** %7, align 8, !dbg !139
  %30 = load %struct.deque*, %struct.deque** %3, align 8, !dbg !144
  %31 = getelementptr inbounds %struct.deque, %struct.deque* %30, i32 0, i32 0, !dbg !144
  %32 = load i64, i64* %4, align 8, !dbg !144
  %33 = add nsw i64 %32, 1, !dbg !144
  store i64 %33, i64* %8, align 8, !dbg !144
  %34 = load i64, i64* %4, align 8, !dbg !144
  %35 = load i64, i64* %8, align 8, !dbg !144
  %36 = cmpxchg i64* %31, i64 %34, i64 %35 seq_cst seq_cst, align 8, !dbg !144
  %37 = extractvalue { i64, i1 } %36, 0, !dbg !144
  %38 = extractvalue { i64, i1 } %36, 1, !dbg !144
  br i1 %38, label %40, label %39, !dbg !144

39:                                               ; preds = %21
  store i64 %37, i64* %4, align 8, !dbg !144
  br label %40, !dbg !144

40:                                               ; preds = %39, %21
  %41 = zext i1 %38 to i8, !dbg !144
  store i8 %41, i8* %9, align 1, !dbg !144
  %42 = load i8, i8* %9, align 1, !dbg !144
  %43 = trunc i8 %42 to i1, !dbg !144
  br i1 %43, label %44, label %46, !dbg !144

44:                                               ; preds = %40
  %45 = load i8*, i8** %7, align 8, !dbg !145
  br label %47, !dbg !144

46:                                               ; preds = %40
  br label %47, !dbg !144

47:                                               ; preds = %46, %44
  %48 = phi i8* [ %45, %44 ], [ null, %46 ], !dbg !144
  store i8* %48, i8** %2, align 8, !dbg !146
  br label %49, !dbg !146

49:                                               ; preds = %47, %20
  %50 = load i8*, i8** %2, align 8, !dbg !147
  ret i8* %50, !dbg !147
}


!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!13, !14, !15, !16, !17, !18, !19}

!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, enums: !2, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "-", directory: ".", checksumkind: CSK_MD5, checksum: "70d49c453fc15a8346c0521977d3c3c5")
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
!20 = distinct !DISubprogram(name: "deque_init", scope: !21, file: !21, line: 10, type: !22, scopeLine: 10, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !38)
!21 = !DIFile(filename: "work_stealing.c", directory: ".")
!22 = !DISubroutineType(types: !23)
!23 = !{null, !24}
!24 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !25, size: 64)
!25 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "deque", file: !21, line: 5, size: 4224, elements: !26)
!26 = !{!27, !31, !32}
!27 = !DIDerivedType(tag: DW_TAG_member, name: "top", scope: !25, file: !21, line: 6, baseType: !28, size: 64)
!28 = !DIDerivedType(tag: DW_TAG_typedef, name: "atomic_long", file: !4, line: 94, baseType: !29)
!29 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !30)
!30 = !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed)
!31 = !DIDerivedType(tag: DW_TAG_member, name: "bottom", scope: !25, file: !21, line: 6, baseType: !28, size: 64, offset: 64)
!32 = !DIDerivedType(tag: DW_TAG_member, name: "items", scope: !25, file: !21, line: 7, baseType: !33, size: 4096, offset: 128)
!33 = !DICompositeType(tag: DW_TAG_array_type, baseType: !34, size: 4096, elements: !36)
!34 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !35)
!35 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: null, size: 64)
!36 = !{!37}
!37 = !DISubrange(count: 64)
!38 = !{}
!39 = !DILocalVariable(name: "deque", arg: 1, scope: !20, file: !21, line: 10, type: !24)
!40 = !DILocation(line: 10, column: 31, scope: !20)
!41 = !DILocation(line: 11, column: 18, scope: !20)
!42 = !DILocation(line: 11, column: 25, scope: !20)
!43 = !DILocation(line: 11, column: 5, scope: !20)
!44 = !DILocation(line: 12, column: 18, scope: !20)
!45 = !DILocation(line: 12, column: 25, scope: !20)
!46 = !DILocation(line: 12, column: 5, scope: !20)
!47 = !DILocation(line: 13, column: 1, scope: !20)
!48 = distinct !DISubprogram(name: "deque_push", scope: !21, file: !21, line: 15, type: !49, scopeLine: 15, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !38)
!49 = !DISubroutineType(types: !50)
!50 = !{null, !24, !35}
!51 = !DILocalVariable(name: "deque", arg: 1, scope: !48, file: !21, line: 15, type: !24)
!52 = !DILocation(line: 15, column: 31, scope: !48)
!53 = !DILocalVariable(name: "item", arg: 2, scope: !48, file: !21, line: 15, type: !35)
!54 = !DILocation(line: 15, column: 44, scope: !48)
!55 = !DILocalVariable(name: "bottom", scope: !48, file: !21, line: 16, type: !30)
!56 = !DILocation(line: 16, column: 10, scope: !48)
!57 = !DILocation(line: 16, column: 41, scope: !48)
!58 = !DILocation(line: 16, column: 48, scope: !48)
!59 = !DILocation(line: 16, column: 19, scope: !48)
!60 = !DILocation(line: 17, column: 28, scope: !48)
!61 = !DILocation(line: 17, column: 35, scope: !48)
!62 = !DILocation(line: 17, column: 41, scope: !48)
!63 = !DILocation(line: 17, column: 48, scope: !48)
!64 = !DILocation(line: 17, column: 55, scope: !48)
!65 = !DILocation(line: 17, column: 5, scope: !48)
!66 = !DILocation(line: 18, column: 28, scope: !48)
!67 = !DILocation(line: 18, column: 35, scope: !48)
!68 = !DILocation(line: 18, column: 43, scope: !48)
!69 = !DILocation(line: 18, column: 50, scope: !48)
!70 = !DILocation(line: 18, column: 5, scope: !48)
!71 = !DILocation(line: 19, column: 1, scope: !48)
!72 = distinct !DISubprogram(name: "deque_take", scope: !21, file: !21, line: 21, type: !73, scopeLine: 21, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !38)
!73 = !DISubroutineType(types: !74)
!74 = !{!35, !24}
!75 = !DILocalVariable(name: "deque", arg: 1, scope: !72, file: !21, line: 21, type: !24)
!76 = !DILocation(line: 21, column: 32, scope: !72)
!77 = !DILocalVariable(name: "bottom", scope: !72, file: !21, line: 22, type: !30)
!78 = !DILocation(line: 22, column: 10, scope: !72)
!79 = !DILocation(line: 22, column: 41, scope: !72)
!80 = !DILocation(line: 22, column: 48, scope: !72)
!81 = !DILocation(line: 22, column: 19, scope: !72)
!82 = !DILocation(line: 22, column: 78, scope: !72)
!83 = !DILocation(line: 23, column: 28, scope: !72)
!84 = !DILocation(line: 23, column: 35, scope: !72)
!85 = !DILocation(line: 23, column: 43, scope: !72)
!86 = !DILocation(line: 23, column: 5, scope: !72)
!87 = !DILocation(line: 24, column: 5, scope: !72)
!88 = !DILocalVariable(name: "top", scope: !72, file: !21, line: 25, type: !30)
!89 = !DILocation(line: 25, column: 10, scope: !72)
!90 = !DILocation(line: 25, column: 38, scope: !72)
!91 = !DILocation(line: 25, column: 45, scope: !72)
!92 = !DILocation(line: 25, column: 16, scope: !72)
!93 = !DILocalVariable(name: "item", scope: !72, file: !21, line: 26, type: !35)
!94 = !DILocation(line: 26, column: 11, scope: !72)
!95 = !DILocation(line: 26, column: 18, scope: !72)
!96 = !DILocation(line: 26, column: 25, scope: !72)
!97 = !DILocation(line: 26, column: 22, scope: !72)
!98 = !DILocation(line: 26, column: 34, scope: !72)
!99 = !DILocation(line: 26, column: 41, scope: !72)
!100 = !DILocation(line: 26, column: 47, scope: !72)
!101 = !DILocation(line: 26, column: 54, scope: !72)
!102 = !DILocation(line: 27, column: 9, scope: !103)
!103 = distinct !DILexicalBlock(scope: !72, file: !21, line: 27, column: 9)
!104 = !DILocation(line: 27, column: 15, scope: !103)
!105 = !DILocation(line: 27, column: 13, scope: !103)
!106 = !DILocation(line: 27, column: 9, scope: !72)
!107 = !DILocation(line: 28, column: 16, scope: !103)
!108 = !DILocation(line: 28, column: 9, scope: !103)
!109 = !DILocation(line: 29, column: 9, scope: !110)
!110 = distinct !DILexicalBlock(scope: !72, file: !21, line: 29, column: 9)
!111 = !DILocation(line: 29, column: 16, scope: !110)
!112 = !DILocation(line: 29, column: 13, scope: !110)
!113 = !DILocation(line: 29, column: 23, scope: !110)
!114 = !DILocation(line: 29, column: 27, scope: !110)
!115 = !DILocation(line: 29, column: 9, scope: !72)
!116 = !DILocation(line: 30, column: 14, scope: !110)
!117 = !DILocation(line: 30, column: 9, scope: !110)
!118 = !DILocation(line: 31, column: 28, scope: !72)
!119 = !DILocation(line: 31, column: 35, scope: !72)
!120 = !DILocation(line: 31, column: 43, scope: !72)
!121 = !DILocation(line: 31, column: 50, scope: !72)
!122 = !DILocation(line: 31, column: 5, scope: !72)
!123 = !DILocation(line: 32, column: 12, scope: !72)
!124 = !DILocation(line: 32, column: 5, scope: !72)
!125 = !DILocation(line: 33, column: 1, scope: !72)
!126 = distinct !DISubprogram(name: "deque_steal", scope: !21, file: !21, line: 35, type: !73, scopeLine: 35, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, retainedNodes: !38)
!127 = !DILocalVariable(name: "deque", arg: 1, scope: !126, file: !21, line: 35, type: !24)
!128 = !DILocation(line: 35, column: 33, scope: !126)
!129 = !DILocalVariable(name: "top", scope: !126, file: !21, line: 36, type: !30)
!130 = !DILocation(line: 36, column: 10, scope: !126)
!131 = !DILocation(line: 36, column: 16, scope: !126)
!132 = !DILocation(line: 37, column: 9, scope: !133)
!133 = distinct !DILexicalBlock(scope: !126, file: !21, line: 37, column: 9)
!134 = !DILocation(line: 37, column: 16, scope: !133)
!135 = !DILocation(line: 37, column: 13, scope: !133)
!136 = !DILocation(line: 37, column: 9, scope: !126)
!137 = !DILocation(line: 38, column: 9, scope: !133)
!138 = !DILocalVariable(name: "item", scope: !126, file: !21, line: 39, type: !35)
!139 = !DILocation(line: 39, column: 11, scope: !126)
!140 = !DILocation(line: 39, column: 18, scope: !126)
!141 = !DILocation(line: 39, column: 25, scope: !126)
!142 = !DILocation(line: 39, column: 31, scope: !126)
!143 = !DILocation(line: 39, column: 35, scope: !126)
!144 = !DILocation(line: 40, column: 12, scope: !126)
!145 = !DILocation(line: 40, column: 73, scope: !126)
!146 = !DILocation(line: 40, column: 5, scope: !126)
!147 = !DILocation(line: 41, column: 1, scope: !126)
