; ModuleID = '-'
source_filename = "-"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%union.pthread_attr_t = type { i64, [48 x i8] }

@counter = dso_local global i64 0, align 8, !dbg !0
@.str = private unnamed_addr constant [19 x i8] c"counter == 2000000\00", align 1
@.str.1 = private unnamed_addr constant [17 x i8] c"plain_peterson.c\00", align 1
@__PRETTY_FUNCTION__.main = private unnamed_addr constant [15 x i8] c"int main(void)\00", align 1
@flag = dso_local global [2 x i32] zeroinitializer, align 4, !dbg !9
@turn = dso_local global i32 0, align 4, !dbg !15

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @main() #0 !dbg !25 {
  %1 = alloca i32, align 4
  %2 = alloca [2 x i64], align 16
  %3 = alloca [2 x i32], align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store i32 0, i32* %1, align 4
  call void @llvm.dbg.declare(metadata [2 x i64]* %2, metadata !29, metadata !DIExpression()), !dbg !34
  call void @llvm.dbg.declare(metadata [2 x i32]* %3, metadata !35, metadata !DIExpression()), !dbg !36
  call void @llvm.dbg.declare(metadata i32* %4, metadata !37, metadata !DIExpression()), !dbg !39
  store i32 0, i32* %4, align 4, !dbg !39
  br label %6, !dbg !40

6:                                                ; preds = %25, %0
  %7 = load i32, i32* %4, align 4, !dbg !41
  %8 = icmp slt i32 %7, 2, !dbg !43
  br i1 %8, label %9, label %28, !dbg !44

9:                                                ; preds = %6
  %10 = load i32, i32* %4, align 4, !dbg !45
  %11 = load i32, i32* %4, align 4, !dbg !47
  %12 = sext i32 %11 to i64, !dbg !48
  %13 = getelementptr inbounds [2 x i32], [2 x i32]* %3, i64 0, i64 %12, !dbg !48
  store i32 %10, i32* %13, align 4, !dbg !49
  %14 = load i32, i32* %4, align 4, !dbg !50
  %15 = sext i32 %14 to i64, !dbg !52
  %16 = getelementptr inbounds [2 x i64], [2 x i64]* %2, i64 0, i64 %15, !dbg !52
  %17 = load i32, i32* %4, align 4, !dbg !53
  %18 = sext i32 %17 to i64, !dbg !54
  %19 = getelementptr inbounds [2 x i32], [2 x i32]* %3, i64 0, i64 %18, !dbg !54
  %20 = bitcast i32* %19 to i8*, !dbg !55
  %21 = call i32 @pthread_create(i64* noundef %16, %union.pthread_attr_t* noundef null, i8* (i8*)* noundef @work, i8* noundef %20) #5, !dbg !56
  %22 = icmp ne i32 %21, 0, !dbg !57
  br i1 %22, label %23, label %24, !dbg !58

23:                                               ; preds = %9
  store i32 1, i32* %1, align 4, !dbg !59
  br label %46, !dbg !59

24:                                               ; preds = %9
  br label %25, !dbg !60

25:                                               ; preds = %24
  %26 = load i32, i32* %4, align 4, !dbg !61
  %27 = add nsw i32 %26, 1, !dbg !61
  store i32 %27, i32* %4, align 4, !dbg !61
  br label %6, !dbg !62, !llvm.loop !63

28:                                               ; preds = %6
  call void @llvm.dbg.declare(metadata i32* %5, metadata !66, metadata !DIExpression()), !dbg !68
  store i32 0, i32* %5, align 4, !dbg !68
  br label %29, !dbg !69

29:                                               ; preds = %38, %28
  %30 = load i32, i32* %5, align 4, !dbg !70
  %31 = icmp slt i32 %30, 2, !dbg !72
  br i1 %31, label %32, label %41, !dbg !73

32:                                               ; preds = %29
  %33 = load i32, i32* %5, align 4, !dbg !74
  %34 = sext i32 %33 to i64, !dbg !75
  %35 = getelementptr inbounds [2 x i64], [2 x i64]* %2, i64 0, i64 %34, !dbg !75
  %36 = load i64, i64* %35, align 8, !dbg !75
  %37 = call i32 @pthread_join(i64 noundef %36, i8** noundef null), !dbg !76
  br label %38, !dbg !76

38:                                               ; preds = %32
  %39 = load i32, i32* %5, align 4, !dbg !77
  %40 = add nsw i32 %39, 1, !dbg !77
  store i32 %40, i32* %5, align 4, !dbg !77
  br label %29, !dbg !78, !llvm.loop !79

41:                                               ; preds = %29
  %42 = load i64, i64* @counter, align 8, !dbg !81
  %43 = icmp eq i64 %42, 2000000, !dbg !81
  br i1 %43, label %44, label %45, !dbg !84

44:                                               ; preds = %41
  br label %46, !dbg !84

45:                                               ; preds = %41
  call void @__assert_fail(i8* noundef getelementptr inbounds ([19 x i8], [19 x i8]* @.str, i64 0, i64 0), i8* noundef getelementptr inbounds ([17 x i8], [17 x i8]* @.str.1, i64 0, i64 0), i32 noundef 36, i8* noundef getelementptr inbounds ([15 x i8], [15 x i8]* @__PRETTY_FUNCTION__.main, i64 0, i64 0)) #6, !dbg !81
  unreachable, !dbg !81

46:                                               ; preds = %23, %44
  %47 = load i32, i32* %1, align 4, !dbg !85
  ret i32 %47, !dbg !85
}

; Function Attrs: nofree nosync nounwind readnone speculatable willreturn
declare void @llvm.dbg.declare(metadata, metadata, metadata) #1

; Function Attrs: nounwind
declare i32 @pthread_create(i64* noundef, %union.pthread_attr_t* noundef, i8* (i8*)* noundef, i8* noundef) #2

; Function Attrs: noinline nounwind optnone uwtable
define internal i8* @work(i8* noundef %0) #0 !dbg !86 {
  %2 = alloca i8*, align 8
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i8* %0, i8** %2, align 8
  call void @llvm.dbg.declare(metadata i8** %2, metadata !89, metadata !DIExpression()), !dbg !90
  call void @llvm.dbg.declare(metadata i32* %3, metadata !91, metadata !DIExpression()), !dbg !92
  %5 = load i8*, i8** %2, align 8, !dbg !93
  %6 = bitcast i8* %5 to i32*, !dbg !94
  %7 = load i32, i32* %6, align 4, !dbg !95
  store i32 %7, i32* %3, align 4, !dbg !92
  call void @llvm.dbg.declare(metadata i32* %4, metadata !96, metadata !DIExpression()), !dbg !98
  store i32 0, i32* %4, align 4, !dbg !98
  br label %8, !dbg !99

8:                                                ; preds = %18, %1
  %9 = load i32, i32* %4, align 4, !dbg !100
  %10 = icmp slt i32 %9, 1000000, !dbg !102
  br i1 %10, label %11, label %21, !dbg !103

11:                                               ; preds = %8
  %12 = load i32, i32* %3, align 4, !dbg !104
  call void @lock(i32 noundef %12), !dbg !106
  %13 = load i64, i64* @counter, align 8, !dbg !107
  %14 = add nsw i64 %13, 1, !dbg !107
  store i64 %14, i64* @counter, align 8, !dbg !107
  %15 = load i32, i32* %3, align 4, !dbg !108
  %16 = sext i32 %15 to i64, !dbg !109
  %17 = getelementptr inbounds [2 x i32], [2 x i32]* @flag, i64 0, i64 %16, !dbg !109
  store i32 0, i32* %17, align 4, !dbg !110
  br label %18, !dbg !111

18:                                               ; preds = %11
  %19 = load i32, i32* %4, align 4, !dbg !112
  %20 = add nsw i32 %19, 1, !dbg !112
  store i32 %20, i32* %4, align 4, !dbg !112
  br label %8, !dbg !113, !llvm.loop !114

21:                                               ; preds = %8
  ret i8* null, !dbg !116
}

declare i32 @pthread_join(i64 noundef, i8** noundef) #3

; Function Attrs: noreturn nounwind
declare void @__assert_fail(i8* noundef, i8* noundef, i32 noundef, i8* noundef) #4

; Function Attrs: noinline nounwind optnone uwtable
define internal void @lock(i32 noundef %0) #0 !dbg !117 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !120, metadata !DIExpression()), !dbg !121
  %3 = load i32, i32* %2, align 4, !dbg !122
  %4 = sext i32 %3 to i64, !dbg !123
  %5 = getelementptr inbounds [2 x i32], [2 x i32]* @flag, i64 0, i64 %4, !dbg !123
  store i32 1, i32* %5, align 4, !dbg !124
  %6 = load i32, i32* %2, align 4, !dbg !125
  %7 = sub nsw i32 1, %6, !dbg !126
  store i32 %7, i32* @turn, align 4, !dbg !127
  fence seq_cst, !dbg !128
  br label %8, !dbg !129

8:                                                ; preds = %22, %1
  %9 = load i32, i32* %2, align 4, !dbg !130
  %10 = sub nsw i32 1, %9, !dbg !131
  %11 = sext i32 %10 to i64, !dbg !132
  %12 = getelementptr inbounds [2 x i32], [2 x i32]* @flag, i64 0, i64 %11, !dbg !132
  %13 = load i32, i32* %12, align 4, !dbg !132
  %14 = icmp eq i32 %13, 1, !dbg !133
  br i1 %14, label %15, label %20, !dbg !134

15:                                               ; preds = %8
  %16 = load i32, i32* @turn, align 4, !dbg !135
  %17 = load i32, i32* %2, align 4, !dbg !136
  %18 = sub nsw i32 1, %17, !dbg !137
  %19 = icmp eq i32 %16, %18, !dbg !138
  br label %20

20:                                               ; preds = %15, %8
  %21 = phi i1 [ false, %8 ], [ %19, %15 ], !dbg !139
  br i1 %21, label %22, label %23, !dbg !129

22:                                               ; preds = %20
  br label %8, !dbg !129, !llvm.loop !140

23:                                               ; preds = %20
  ret void, !dbg !142
}


!llvm.dbg.cu = !{!2}
!llvm.module.flags = !{!18, !19, !20, !21, !22, !23, !24}

!0 = !DIGlobalVariableExpression(var: !1, expr: !DIExpression())
!1 = distinct !DIGlobalVariable(name: "counter", scope: !2, file: !11, line: 6, type: !17, isLocal: false, isDefinition: true)
!2 = distinct !DICompileUnit(language: DW_LANG_C99, file: !3, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, retainedTypes: !4, globals: !8, splitDebugInlining: false, nameTableKind: None)
!3 = !DIFile(filename: "-", directory: ".", checksumkind: CSK_MD5, checksum: "67030165ab5538853e0c84e0a75add49")
!4 = !{!5, !7}
!5 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !6, size: 64)
!6 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!7 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: null, size: 64)
!8 = !{!9, !15, !0}
!9 = !DIGlobalVariableExpression(var: !10, expr: !DIExpression())
!10 = distinct !DIGlobalVariable(name: "flag", scope: !2, file: !11, line: 5, type: !12, isLocal: false, isDefinition: true)
!11 = !DIFile(filename: "plain_peterson.c", directory: ".")
!12 = !DICompositeType(tag: DW_TAG_array_type, baseType: !6, size: 64, elements: !13)
!13 = !{!14}
!14 = !DISubrange(count: 2)
!15 = !DIGlobalVariableExpression(var: !16, expr: !DIExpression())
!16 = distinct !DIGlobalVariable(name: "turn", scope: !2, file: !11, line: 5, type: !6, isLocal: false, isDefinition: true)
!17 = !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed)
!18 = !{i32 7, !"Dwarf Version", i32 5}
!19 = !{i32 2, !"Debug Info Version", i32 3}
!20 = !{i32 1, !"wchar_size", i32 4}
!21 = !{i32 7, !"PIC Level", i32 2}
!22 = !{i32 7, !"PIE Level", i32 2}
!23 = !{i32 7, !"uwtable", i32 1}
!24 = !{i32 7, !"frame-pointer", i32 2}
!25 = distinct !DISubprogram(name: "main", scope: !11, file: !11, line: 26, type: !26, scopeLine: 26, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !28)
!26 = !DISubroutineType(types: !27)
!27 = !{!6}
!28 = !{}
!29 = !DILocalVariable(name: "threads", scope: !25, file: !11, line: 27, type: !30)
!30 = !DICompositeType(tag: DW_TAG_array_type, baseType: !31, size: 128, elements: !13)
!31 = !DIDerivedType(tag: DW_TAG_typedef, name: "pthread_t", file: !32, line: 27, baseType: !33)
!32 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/pthreadtypes.h", directory: "", checksumkind: CSK_MD5, checksum: "735e3bf264ff9d8f5d95898b1692fbdb")
!33 = !DIBasicType(name: "unsigned long", size: 64, encoding: DW_ATE_unsigned)
!34 = !DILocation(line: 27, column: 15, scope: !25)
!35 = !DILocalVariable(name: "ids", scope: !25, file: !11, line: 28, type: !12)
!36 = !DILocation(line: 28, column: 9, scope: !25)
!37 = !DILocalVariable(name: "i", scope: !38, file: !11, line: 29, type: !6)
!38 = distinct !DILexicalBlock(scope: !25, file: !11, line: 29, column: 5)
!39 = !DILocation(line: 29, column: 14, scope: !38)
!40 = !DILocation(line: 29, column: 10, scope: !38)
!41 = !DILocation(line: 29, column: 21, scope: !42)
!42 = distinct !DILexicalBlock(scope: !38, file: !11, line: 29, column: 5)
!43 = !DILocation(line: 29, column: 23, scope: !42)
!44 = !DILocation(line: 29, column: 5, scope: !38)
!45 = !DILocation(line: 30, column: 18, scope: !46)
!46 = distinct !DILexicalBlock(scope: !42, file: !11, line: 29, column: 33)
!47 = !DILocation(line: 30, column: 13, scope: !46)
!48 = !DILocation(line: 30, column: 9, scope: !46)
!49 = !DILocation(line: 30, column: 16, scope: !46)
!50 = !DILocation(line: 31, column: 37, scope: !51)
!51 = distinct !DILexicalBlock(scope: !46, file: !11, line: 31, column: 13)
!52 = !DILocation(line: 31, column: 29, scope: !51)
!53 = !DILocation(line: 31, column: 58, scope: !51)
!54 = !DILocation(line: 31, column: 54, scope: !51)
!55 = !DILocation(line: 31, column: 53, scope: !51)
!56 = !DILocation(line: 31, column: 13, scope: !51)
!57 = !DILocation(line: 31, column: 62, scope: !51)
!58 = !DILocation(line: 31, column: 13, scope: !46)
!59 = !DILocation(line: 32, column: 13, scope: !51)
!60 = !DILocation(line: 33, column: 5, scope: !46)
!61 = !DILocation(line: 29, column: 29, scope: !42)
!62 = !DILocation(line: 29, column: 5, scope: !42)
!63 = distinct !{!63, !44, !64, !65}
!64 = !DILocation(line: 33, column: 5, scope: !38)
!65 = !{!"llvm.loop.mustprogress"}
!66 = !DILocalVariable(name: "i", scope: !67, file: !11, line: 34, type: !6)
!67 = distinct !DILexicalBlock(scope: !25, file: !11, line: 34, column: 5)
!68 = !DILocation(line: 34, column: 14, scope: !67)
!69 = !DILocation(line: 34, column: 10, scope: !67)
!70 = !DILocation(line: 34, column: 21, scope: !71)
!71 = distinct !DILexicalBlock(scope: !67, file: !11, line: 34, column: 5)
!72 = !DILocation(line: 34, column: 23, scope: !71)
!73 = !DILocation(line: 34, column: 5, scope: !67)
!74 = !DILocation(line: 35, column: 30, scope: !71)
!75 = !DILocation(line: 35, column: 22, scope: !71)
!76 = !DILocation(line: 35, column: 9, scope: !71)
!77 = !DILocation(line: 34, column: 29, scope: !71)
!78 = !DILocation(line: 34, column: 5, scope: !71)
!79 = distinct !{!79, !73, !80, !65}
!80 = !DILocation(line: 35, column: 38, scope: !67)
!81 = !DILocation(line: 36, column: 5, scope: !82)
!82 = distinct !DILexicalBlock(scope: !83, file: !11, line: 36, column: 5)
!83 = distinct !DILexicalBlock(scope: !25, file: !11, line: 36, column: 5)
!84 = !DILocation(line: 36, column: 5, scope: !83)
!85 = !DILocation(line: 37, column: 1, scope: !25)
!86 = distinct !DISubprogram(name: "work", scope: !11, file: !11, line: 16, type: !87, scopeLine: 16, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !28)
!87 = !DISubroutineType(types: !88)
!88 = !{!7, !7}
!89 = !DILocalVariable(name: "argument", arg: 1, scope: !86, file: !11, line: 16, type: !7)
!90 = !DILocation(line: 16, column: 25, scope: !86)
!91 = !DILocalVariable(name: "self", scope: !86, file: !11, line: 17, type: !6)
!92 = !DILocation(line: 17, column: 9, scope: !86)
!93 = !DILocation(line: 17, column: 24, scope: !86)
!94 = !DILocation(line: 17, column: 17, scope: !86)
!95 = !DILocation(line: 17, column: 16, scope: !86)
!96 = !DILocalVariable(name: "i", scope: !97, file: !11, line: 18, type: !6)
!97 = distinct !DILexicalBlock(scope: !86, file: !11, line: 18, column: 5)
!98 = !DILocation(line: 18, column: 14, scope: !97)
!99 = !DILocation(line: 18, column: 10, scope: !97)
!100 = !DILocation(line: 18, column: 21, scope: !101)
!101 = distinct !DILexicalBlock(scope: !97, file: !11, line: 18, column: 5)
!102 = !DILocation(line: 18, column: 23, scope: !101)
!103 = !DILocation(line: 18, column: 5, scope: !97)
!104 = !DILocation(line: 19, column: 14, scope: !105)
!105 = distinct !DILexicalBlock(scope: !101, file: !11, line: 18, column: 39)
!106 = !DILocation(line: 19, column: 9, scope: !105)
!107 = !DILocation(line: 20, column: 16, scope: !105)
!108 = !DILocation(line: 21, column: 14, scope: !105)
!109 = !DILocation(line: 21, column: 9, scope: !105)
!110 = !DILocation(line: 21, column: 20, scope: !105)
!111 = !DILocation(line: 22, column: 5, scope: !105)
!112 = !DILocation(line: 18, column: 35, scope: !101)
!113 = !DILocation(line: 18, column: 5, scope: !101)
!114 = distinct !{!114, !103, !115, !65}
!115 = !DILocation(line: 22, column: 5, scope: !97)
!116 = !DILocation(line: 23, column: 5, scope: !86)
!117 = distinct !DISubprogram(name: "lock", scope: !11, file: !11, line: 8, type: !118, scopeLine: 8, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !28)
!118 = !DISubroutineType(types: !119)
!119 = !{null, !6}
!120 = !DILocalVariable(name: "self", arg: 1, scope: !117, file: !11, line: 8, type: !6)
!121 = !DILocation(line: 8, column: 22, scope: !117)
!122 = !DILocation(line: 9, column: 10, scope: !117)
!123 = !DILocation(line: 9, column: 5, scope: !117)
!124 = !DILocation(line: 9, column: 16, scope: !117)
!125 = !DILocation(line: 10, column: 16, scope: !117)
!126 = !DILocation(line: 10, column: 14, scope: !117)
!127 = !DILocation(line: 10, column: 10, scope: !117)
!128 = !DILocation(line: 11, column: 5, scope: !117)
!129 = !DILocation(line: 12, column: 5, scope: !117)
!130 = !DILocation(line: 12, column: 21, scope: !117)
!131 = !DILocation(line: 12, column: 19, scope: !117)
!132 = !DILocation(line: 12, column: 12, scope: !117)
!133 = !DILocation(line: 12, column: 27, scope: !117)
!134 = !DILocation(line: 12, column: 32, scope: !117)
!135 = !DILocation(line: 12, column: 35, scope: !117)
!136 = !DILocation(line: 12, column: 47, scope: !117)
!137 = !DILocation(line: 12, column: 45, scope: !117)
!138 = !DILocation(line: 12, column: 40, scope: !117)
!139 = !DILocation(line: 0, scope: !117)
!140 = distinct !{!140, !129, !141, !65}
!141 = !DILocation(line: 13, column: 9, scope: !117)
!142 = !DILocation(line: 14, column: 1, scope: !117)
