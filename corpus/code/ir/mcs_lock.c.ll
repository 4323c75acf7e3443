; ModuleID = '-'
source_filename = "-"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%struct.node = type { %struct.node*, i32 }
%union.pthread_attr_t = type { i64, [48 x i8] }

@total = internal global i64 0, align 8, !dbg !0
@tail = internal global %struct.node* null, align 8, !dbg !18

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @main() #0 !dbg !38 {
  %1 = alloca i32, align 4
  %2 = alloca [3 x i64], align 16
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 0, i32* %1, align 4
  call void @llvm.dbg.declare(metadata [3 x i64]* %2, metadata !42, metadata !DIExpression()), !dbg !49
  call void @llvm.dbg.declare(metadata i32* %3, metadata !50, metadata !DIExpression()), !dbg !52
  store i32 0, i32* %3, align 4, !dbg !52
  br label %5, !dbg !53

5:                                                ; preds = %13, %0
  %6 = load i32, i32* %3, align 4, !dbg !54
  %7 = icmp slt i32 %6, 3, !dbg !56
  br i1 %7, label %8, label %16, !dbg !57

8:                                                ; preds = %5
  %9 = load i32, i32* %3, align 4, !dbg !58
  %10 = sext i32 %9 to i64, !dbg !59
  %11 = getelementptr inbounds [3 x i64], [3 x i64]* %2, i64 0, i64 %10, !dbg !59
  %12 = call i32 @pthread_create(i64* noundef %11, %union.pthread_attr_t* noundef null, i8* (i8*)* noundef @add, i8* noundef null) #4, !dbg !60
  br label %13, !dbg !60

13:                                               ; preds = %8
  %14 = load i32, i32* %3, align 4, !dbg !61
  %15 = add nsw i32 %14, 1, !dbg !61
  store i32 %15, i32* %3, align 4, !dbg !61
  br label %5, !dbg !62, !llvm.loop !63

16:                                               ; preds = %5
  call void @llvm.dbg.declare(metadata i32* %4, metadata !66, metadata !DIExpression()), !dbg !68
  store i32 0, i32* %4, align 4, !dbg !68
  br label %17, !dbg !69

17:                                               ; preds = %26, %16
  %18 = load i32, i32* %4, align 4, !dbg !70
  %19 = icmp slt i32 %18, 3, !dbg !72
  br i1 %19, label %20, label %29, !dbg !73

20:                                               ; preds = %17
  %21 = load i32, i32* %4, align 4, !dbg !74
  %22 = sext i32 %21 to i64, !dbg !75
  %23 = getelementptr inbounds [3 x i64], [3 x i64]* %2, i64 0, i64 %22, !dbg !75
  %24 = load i64, i64* %23, align 8, !dbg !75
  %25 = call i32 @pthread_join(i64 noundef %24, i8** noundef null), !dbg !76
  br label %26, !dbg !76

26:                                               ; preds = %20
  %27 = load i32, i32* %4, align 4, !dbg !77
  %28 = add nsw i32 %27, 1, !dbg !77
  store i32 %28, i32* %4, align 4, !dbg !77
  br label %17, !dbg !78, !llvm.loop !79

29:                                               ; preds = %17
  %30 = load i64, i64* @total, align 8, !dbg !81
  %31 = icmp ne i64 %30, 3, !dbg !82
  %32 = zext i1 %31 to i32, !dbg !82
  ret i32 %32, !dbg !83
}

; Function Attrs: nofree nosync nounwind readnone speculatable willreturn
declare void @llvm.dbg.declare(metadata, metadata, metadata) #1

; Function Attrs: nounwind
declare i32 @pthread_create(i64* noundef, %union.pthread_attr_t* noundef, i8* (i8*)* noundef, i8* noundef) #2

; Function Attrs: noinline nounwind optnone uwtable
define internal i8* @add(i8* noundef %0) #0 !dbg !84 {
  %2 = alloca i8*, align 8
  %3 = alloca %struct.node, align 8
  store i8* %0, i8** %2, align 8
  call void @llvm.dbg.declare(metadata i8** %2, metadata !87, metadata !DIExpression()), !dbg !88
  call void @llvm.dbg.declare(metadata %struct.node* %3, metadata !89, metadata !DIExpression()), !dbg !90
  call void @acquire(%struct.node* noundef %3), !dbg !91
  %4 = load i64, i64* @total, align 8, !dbg !92
  %5 = add nsw i64 %4, 1, !dbg !92
  store i64 %5, i64* @total, align 8, !dbg !92
  call void @release(%struct.node* noundef %3), !dbg !93
  ret i8* null, !dbg !94
}

declare i32 @pthread_join(i64 noundef, i8** noundef) #3

; Function Attrs: noinline nounwind optnone uwtable
define internal void @acquire(%struct.node* noundef %0) #0 !dbg !95 {
  %2 = alloca %struct.node*, align 8
  %3 = alloca %struct.node*, align 8
  %4 = alloca i32, align 4
  %5 = alloca %struct.node*, align 8
  %6 = alloca %struct.node*, align 8
  %7 = alloca %struct.node*, align 8
  %8 = alloca %struct.node*, align 8
  %9 = alloca i32, align 4
  store %struct.node* %0, %struct.node** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.node** %2, metadata !98, metadata !DIExpression()), !dbg !99
  %10 = load %struct.node*, %struct.node** %2, align 8, !dbg !100
  %11 = getelementptr inbounds %struct.node, %struct.node* %10, i32 0, i32 0, !dbg !101
  store %struct.node* null, %struct.node** %3, align 8, !dbg !102
  %12 = bitcast %struct.node** %11 to i64*, !dbg !102
  %13 = bitcast %struct.node** %3 to i64*, !dbg !102
  %14 = load i64, i64* %13, align 8, !dbg !102
  store atomic i64 %14, i64* %12 monotonic, align 8, !dbg !102
  %15 = load %struct.node*, %struct.node** %2, align 8, !dbg !103
  %16 = getelementptr inbounds %struct.node, %struct.node* %15, i32 0, i32 1, !dbg !104
  store i32 1, i32* %4, align 4, !dbg !105
  %17 = load i32, i32* %4, align 4, !dbg !105
  store atomic i32 %17, i32* %16 monotonic, align 8, !dbg !105
  call void @llvm.dbg.declare(metadata %struct.node** %5, metadata !106, metadata !DIExpression()), !dbg !107
  %18 = load %struct.node*, %struct.node** %2, align 8, !dbg !108
  store %struct.node* %18, %struct.node** %6, align 8, !dbg !108
  %19 = bitcast %struct.node** %6 to i64*, !dbg !108
  %20 = bitcast %struct.node** %7 to i64*, !dbg !108
  %21 = load i64, i64* %19, align 8, !dbg !108
  %22 = atomicrmw xchg i64* bitcast (%struct.node** @tail to i64*), i64 %21 seq_cst, align 8, !dbg !108
  store i64 %22, i64* %20, align 8, !dbg !108
  %23 = bitcast i64* %20 to %struct.node**, !dbg !108
  %24 = load %struct.node*, %struct.node** %23, align 8, !dbg !108
  store %struct.node* %24, %struct.node** %5, align 8, !dbg !107
  %25 = load %struct.node*, %struct.node** %5, align 8, !dbg !109
  %26 = icmp ne %struct.node* %25, null, !dbg !109
  br i1 %26, label %27, label %42, !dbg !111

27:                                               ; preds = %1
  %28 = load %struct.node*, %struct.node** %5, align 8, !dbg !112
  %29 = getelementptr inbounds %struct.node, %struct.node* %28, i32 0, i32 0, !dbg !114
  %30 = load %struct.node*, %struct.node** %2, align 8, !dbg !115
  store %struct.node* %30, %struct.node** %8, align 8, !dbg !116
  %31 = bitcast %struct.node** %29 to i64*, !dbg !116
  %32 = bitcast %struct.node** %8 to i64*, !dbg !116
  %33 = load i64, i64* %32, align 8, !dbg !116
  store atomic i64 %33, i64* %31 release, align 8, !dbg !116
  br label %34, !dbg !117

34:                                               ; preds = %40, %27
  %35 = load %struct.node*, %struct.node** %2, align 8, !dbg !118
  %36 = getelementptr inbounds %struct.node, %struct.node* %35, i32 0, i32 1, !dbg !119
  %37 = load atomic i32, i32* %36 acquire, align 8, !dbg !120
  store i32 %37, i32* %9, align 4, !dbg !120
  %38 = load i32, i32* %9, align 4, !dbg !120
  %39 = icmp ne i32 %38, 0, !dbg !117
  br i1 %39, label %40, label %41, !dbg !117

40:                                               ; preds = %34
  call void @llvm.x86.sse2.pause(), !dbg !121
  br label %34, !dbg !117, !llvm.loop !122

41:                                               ; preds = %34
  br label %42, !dbg !124

42:                                               ; preds = %41, %1
  ret void, !dbg !125
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @release(%struct.node* noundef %0) #0 !dbg !126 {
  %2 = alloca %struct.node*, align 8
  %3 = alloca %struct.node*, align 8
  %4 = alloca %struct.node*, align 8
  %5 = alloca %struct.node*, align 8
  %6 = alloca i8, align 1
  %7 = alloca %struct.node*, align 8
  %8 = alloca i32, align 4
  store %struct.node* %0, %struct.node** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.node** %2, metadata !127, metadata !DIExpression()), !dbg !128
  call void @llvm.dbg.declare(metadata %struct.node** %3, metadata !129, metadata !DIExpression()), !dbg !130
  %9 = load %struct.node*, %struct.node** %2, align 8, !dbg !131
  store %struct.node* %9, %struct.node** %3, align 8, !dbg !130
  call void @llvm.dbg.declare(metadata %struct.node** %4, metadata !132, metadata !DIExpression()), !dbg !133
  store %struct.node* null, %struct.node** %5, align 8, !dbg !134
  %10 = bitcast %struct.node** %3 to i64*, !dbg !134
  %11 = bitcast %struct.node** %5 to i64*, !dbg !134
  %12 = load i64, i64* %10, align 8, !dbg !134
  %13 = load i64, i64* %11, align 8, !dbg !134
  %14 = cmpxchg i64* bitcast (%struct.node** @tail to i64*), i64 %12, i64 %13 seq_cst seq_cst, align 8, !dbg !134
  %15 = extractvalue { i64, i1 } %14, 0, !dbg !134
  %16 = extractvalue { i64, i1 } %14, 1, !dbg !134
  br i1 %16, label %18, label %17, !dbg !134

17:                                               ; preds = %1
  store i64 %15, i64* %10, align 8, !dbg !134
  br label %18, !dbg !134

18:                                               ; preds = %17, %1
  %19 = zext i1 %16 to i8, !dbg !134
  store i8 %19, i8* %6, align 1, !dbg !134
  %20 = load i8, i8* %6, align 1, !dbg !134
  %21 = trunc i8 %20 to i1, !dbg !134
  br i1 %21, label %22, label %23, !dbg !136

22:                                               ; preds = %18
  br label %39, !dbg !137

23:                                               ; preds = %18
  br label %24, !dbg !138

24:                                               ; preds = %34, %23
  %25 = load %struct.node*, %struct.node** %2, align 8, !dbg !139
  %26 = getelementptr inbounds %struct.node, %struct.node* %25, i32 0, i32 0, !dbg !140
  %27 = bitcast %struct.node** %26 to i64*, !dbg !141
  %28 = bitcast %struct.node** %7 to i64*, !dbg !141
  %29 = load atomic i64, i64* %27 acquire, align 8, !dbg !141
  store i64 %29, i64* %28, align 8, !dbg !141
  %30 = bitcast i64* %28 to %struct.node**, !dbg !141
  %31 = load %struct.node*, %struct.node** %30, align 8, !dbg !141
  store %struct.node* %31, %struct.node** %4, align 8, !dbg !142
  %32 = icmp ne %struct.node* %31, null, !dbg !143
  %33 = xor i1 %32, true, !dbg !143
  br i1 %33, label %34, label %35, !dbg !138

34:                                               ; preds = %24
  br label %24, !dbg !138, !llvm.loop !144

35:                                               ; preds = %24
  %36 = load %struct.node*, %struct.node** %4, align 8, !dbg !146
  %37 = getelementptr inbounds %struct.node, %struct.node* %36, i32 0, i32 1, !dbg !147
  store i32 0, i32* %8, align 4, !dbg !148
  %38 = load i32, i32* %8, align 4, !dbg !148
  store atomic i32 %38, i32* %37 release, align 8, !dbg !148
  br label %39, !dbg !149

39:                                               ; preds = %35, %22
  ret void, !dbg !149
}

; Function Attrs: nounwind
declare void @llvm.x86.sse2.pause() #4


!llvm.dbg.cu = !{!2}
!llvm.module.flags = !{!31, !32, !33, !34, !35, !36, !37}

!0 = !DIGlobalVariableExpression(var: !1, expr: !DIExpression())
!1 = distinct !DIGlobalVariable(name: "total", scope: !2, file: !20, line: 11, type: !30, isLocal: true, isDefinition: true)
!2 = distinct !DICompileUnit(language: DW_LANG_C99, file: !3, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, enums: !4, retainedTypes: !15, globals: !17, splitDebugInlining: false, nameTableKind: None)
!3 = !DIFile(filename: "-", directory: ".", checksumkind: CSK_MD5, checksum: "1a1e52190986b5e4a8db8f70fbd291da")
!4 = !{!5}
!5 = !DICompositeType(tag: DW_TAG_enumeration_type, name: "memory_order", file: !6, line: 56, baseType: !7, size: 32, elements: !8)
!6 = !DIFile(filename: "/usr/lib/llvm-14/lib/clang/14.0.6/include/stdatomic.h", directory: "", checksumkind: CSK_MD5, checksum: "de5d66a1ef2f5448cc1919ff39db92bc")
!7 = !DIBasicType(name: "unsigned int", size: 32, encoding: DW_ATE_unsigned)
!8 = !{!9, !10, !11, !12, !13, !14}
!9 = !DIEnumerator(name: "memory_order_relaxed", value: 0)
!10 = !DIEnumerator(name: "memory_order_consume", value: 1)
!11 = !DIEnumerator(name: "memory_order_acquire", value: 2)
!12 = !DIEnumerator(name: "memory_order_release", value: 3)
!13 = !DIEnumerator(name: "memory_order_acq_rel", value: 4)
!14 = !DIEnumerator(name: "memory_order_seq_cst", value: 5)
!15 = !{!16}
!16 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: null, size: 64)
!17 = !{!0, !18}
!18 = !DIGlobalVariableExpression(var: !19, expr: !DIExpression())
!19 = distinct !DIGlobalVariable(name: "tail", scope: !2, file: !20, line: 10, type: !21, isLocal: true, isDefinition: true)
!20 = !DIFile(filename: "mcs_lock.c", directory: ".")
!21 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !22)
!22 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !23, size: 64)
!23 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "node", file: !20, line: 6, size: 128, elements: !24)
!24 = !{!25, !26}
!25 = !DIDerivedType(tag: DW_TAG_member, name: "next", scope: !23, file: !20, line: 7, baseType: !21, size: 64)
!26 = !DIDerivedType(tag: DW_TAG_member, name: "waiting", scope: !23, file: !20, line: 8, baseType: !27, size: 32, offset: 64)
!27 = !DIDerivedType(tag: DW_TAG_typedef, name: "atomic_int", file: !6, line: 92, baseType: !28)
!28 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !29)
!29 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!30 = !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed)
!31 = !{i32 7, !"Dwarf Version", i32 5}
!32 = !{i32 2, !"Debug Info Version", i32 3}
!33 = !{i32 1, !"wchar_size", i32 4}
!34 = !{i32 7, !"PIC Level", i32 2}
!35 = !{i32 7, !"PIE Level", i32 2}
!36 = !{i32 7, !"uwtable", i32 1}
!37 = !{i32 7, !"frame-pointer", i32 2}
!38 = distinct !DISubprogram(name: "main", scope: !20, file: !20, line: 41, type: !39, scopeLine: 41, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !41)
!39 = !DISubroutineType(types: !40)
!40 = !{!29}
!41 = !{}
!42 = !DILocalVariable(name: "threads", scope: !38, file: !20, line: 42, type: !43)
!43 = !DICompositeType(tag: DW_TAG_array_type, baseType: !44, size: 192, elements: !47)
!44 = !DIDerivedType(tag: DW_TAG_typedef, name: "pthread_t", file: !45, line: 27, baseType: !46)
!45 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/pthreadtypes.h", directory: "", checksumkind: CSK_MD5, checksum: "735e3bf264ff9d8f5d95898b1692fbdb")
!46 = !DIBasicType(name: "unsigned long", size: 64, encoding: DW_ATE_unsigned)
!47 = !{!48}
!48 = !DISubrange(count: 3)
!49 = !DILocation(line: 42, column: 15, scope: !38)
!50 = !DILocalVariable(name: "i", scope: !51, file: !20, line: 43, type: !29)
!51 = distinct !DILexicalBlock(scope: !38, file: !20, line: 43, column: 5)
!52 = !DILocation(line: 43, column: 14, scope: !51)
!53 = !DILocation(line: 43, column: 10, scope: !51)
!54 = !DILocation(line: 43, column: 21, scope: !55)
!55 = distinct !DILexicalBlock(scope: !51, file: !20, line: 43, column: 5)
!56 = !DILocation(line: 43, column: 23, scope: !55)
!57 = !DILocation(line: 43, column: 5, scope: !51)
!58 = !DILocation(line: 44, column: 33, scope: !55)
!59 = !DILocation(line: 44, column: 25, scope: !55)
!60 = !DILocation(line: 44, column: 9, scope: !55)
!61 = !DILocation(line: 43, column: 29, scope: !55)
!62 = !DILocation(line: 43, column: 5, scope: !55)
!63 = distinct !{!63, !57, !64, !65}
!64 = !DILocation(line: 44, column: 52, scope: !51)
!65 = !{!"llvm.loop.mustprogress"}
!66 = !DILocalVariable(name: "i", scope: !67, file: !20, line: 45, type: !29)
!67 = distinct !DILexicalBlock(scope: !38, file: !20, line: 45, column: 5)
!68 = !DILocation(line: 45, column: 14, scope: !67)
!69 = !DILocation(line: 45, column: 10, scope: !67)
!70 = !DILocation(line: 45, column: 21, scope: !71)
!71 = distinct !DILexicalBlock(scope: !67, file: !20, line: 45, column: 5)
!72 = !DILocation(line: 45, column: 23, scope: !71)
!73 = !DILocation(line: 45, column: 5, scope: !67)
!74 = !DILocation(line: 46, column: 30, scope: !71)
!75 = !DILocation(line: 46, column: 22, scope: !71)
!76 = !DILocation(line: 46, column: 9, scope: !71)
!77 = !DILocation(line: 45, column: 29, scope: !71)
!78 = !DILocation(line: 45, column: 5, scope: !71)
!79 = distinct !{!79, !73, !80, !65}
!80 = !DILocation(line: 46, column: 38, scope: !67)
!81 = !DILocation(line: 47, column: 12, scope: !38)
!82 = !DILocation(line: 47, column: 18, scope: !38)
!83 = !DILocation(line: 47, column: 5, scope: !38)
!84 = distinct !DISubprogram(name: "add", scope: !20, file: !20, line: 33, type: !85, scopeLine: 33, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !41)
!85 = !DISubroutineType(types: !86)
!86 = !{!16, !16}
!87 = !DILocalVariable(name: "unused", arg: 1, scope: !84, file: !20, line: 33, type: !16)
!88 = !DILocation(line: 33, column: 24, scope: !84)
!89 = !DILocalVariable(name: "node", scope: !84, file: !20, line: 34, type: !23)
!90 = !DILocation(line: 34, column: 17, scope: !84)
!91 = !DILocation(line: 35, column: 5, scope: !84)
!92 = !DILocation(line: 36, column: 10, scope: !84)
!93 = !DILocation(line: 37, column: 5, scope: !84)
!94 = !DILocation(line: 38, column: 5, scope: !84)
!95 = distinct !DISubprogram(name: "acquire", scope: !20, file: !20, line: 13, type: !96, scopeLine: 13, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !41)
!96 = !DISubroutineType(types: !97)
!97 = !{null, !22}
!98 = !DILocalVariable(name: "self", arg: 1, scope: !95, file: !20, line: 13, type: !22)
!99 = !DILocation(line: 13, column: 34, scope: !95)
!100 = !DILocation(line: 14, column: 28, scope: !95)
!101 = !DILocation(line: 14, column: 34, scope: !95)
!102 = !DILocation(line: 14, column: 5, scope: !95)
!103 = !DILocation(line: 15, column: 28, scope: !95)
!104 = !DILocation(line: 15, column: 34, scope: !95)
!105 = !DILocation(line: 15, column: 5, scope: !95)
!106 = !DILocalVariable(name: "before", scope: !95, file: !20, line: 16, type: !22)
!107 = !DILocation(line: 16, column: 18, scope: !95)
!108 = !DILocation(line: 16, column: 27, scope: !95)
!109 = !DILocation(line: 17, column: 9, scope: !110)
!110 = distinct !DILexicalBlock(scope: !95, file: !20, line: 17, column: 9)
!111 = !DILocation(line: 17, column: 9, scope: !95)
!112 = !DILocation(line: 18, column: 32, scope: !113)
!113 = distinct !DILexicalBlock(scope: !110, file: !20, line: 17, column: 17)
!114 = !DILocation(line: 18, column: 40, scope: !113)
!115 = !DILocation(line: 18, column: 46, scope: !113)
!116 = !DILocation(line: 18, column: 9, scope: !113)
!117 = !DILocation(line: 19, column: 9, scope: !113)
!118 = !DILocation(line: 19, column: 38, scope: !113)
!119 = !DILocation(line: 19, column: 44, scope: !113)
!120 = !DILocation(line: 19, column: 16, scope: !113)
!121 = !DILocation(line: 20, column: 13, scope: !113)
!122 = distinct !{!122, !117, !123, !65}
!123 = !DILocation(line: 20, column: 34, scope: !113)
!124 = !DILocation(line: 21, column: 5, scope: !113)
!125 = !DILocation(line: 22, column: 1, scope: !95)
!126 = distinct !DISubprogram(name: "release", scope: !20, file: !20, line: 24, type: !96, scopeLine: 24, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !41)
!127 = !DILocalVariable(name: "self", arg: 1, scope: !126, file: !20, line: 24, type: !22)
!128 = !DILocation(line: 24, column: 34, scope: !126)
!129 = !DILocalVariable(name: "expected", scope: !126, file: !20, line: 25, type: !22)
!130 = !DILocation(line: 25, column: 18, scope: !126)
!131 = !DILocation(line: 25, column: 29, scope: !126)
!132 = !DILocalVariable(name: "next", scope: !126, file: !20, line: 25, type: !22)
!133 = !DILocation(line: 25, column: 36, scope: !126)
!134 = !DILocation(line: 26, column: 9, scope: !135)
!135 = distinct !DILexicalBlock(scope: !126, file: !20, line: 26, column: 9)
!136 = !DILocation(line: 26, column: 9, scope: !126)
!137 = !DILocation(line: 27, column: 9, scope: !135)
!138 = !DILocation(line: 28, column: 5, scope: !126)
!139 = !DILocation(line: 28, column: 43, scope: !126)
!140 = !DILocation(line: 28, column: 49, scope: !126)
!141 = !DILocation(line: 28, column: 21, scope: !126)
!142 = !DILocation(line: 28, column: 19, scope: !126)
!143 = !DILocation(line: 28, column: 12, scope: !126)
!144 = distinct !{!144, !138, !145, !65}
!145 = !DILocation(line: 29, column: 9, scope: !126)
!146 = !DILocation(line: 30, column: 28, scope: !126)
!147 = !DILocation(line: 30, column: 34, scope: !126)
!148 = !DILocation(line: 30, column: 5, scope: !126)
!149 = !DILocation(line: 31, column: 1, scope: !126)
