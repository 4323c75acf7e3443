; ModuleID = '-'
source_filename = "-"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%struct.operations = type { void (%struct.channel*, i32)* }
%struct.channel = type { %struct.operations*, i32*, i8, %union.pthread_mutex_t, %union.pthread_cond_t }
%union.pthread_mutex_t = type { %struct.__pthread_mutex_s }
%struct.__pthread_mutex_s = type { i32, i32, i32, i32, i32, i16, i16, %struct.__pthread_internal_list }
%struct.__pthread_internal_list = type { %struct.__pthread_internal_list*, %struct.__pthread_internal_list* }
%union.pthread_cond_t = type { %struct.__pthread_cond_s }
%struct.__pthread_cond_s = type { %union.__atomic_wide_counter, %union.__atomic_wide_counter, [2 x i32], [2 x i32], i32, i32, [2 x i32] }
%union.__atomic_wide_counter = type { i64 }
%union.pthread_mutexattr_t = type { i32 }
%union.pthread_condattr_t = type { i32 }
%union.pthread_attr_t = type { i64, [48 x i8] }

@operations = internal constant %struct.operations { void (%struct.channel*, i32)* @send }, align 8, !dbg !0

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @main() #0 !dbg !113 {
  %1 = alloca i32, align 4
  %2 = alloca %struct.channel*, align 8
  %3 = alloca i64, align 8
  %4 = alloca i8, align 1
  %5 = alloca i32, align 4
  store i32 0, i32* %1, align 4
  call void @llvm.dbg.declare(metadata %struct.channel** %2, metadata !117, metadata !DIExpression()), !dbg !118
  %6 = call noalias i8* @calloc(i64 noundef 1, i64 noundef 112) #4, !dbg !119
  %7 = bitcast i8* %6 to %struct.channel*, !dbg !119
  store %struct.channel* %7, %struct.channel** %2, align 8, !dbg !118
  %8 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !120
  %9 = getelementptr inbounds %struct.channel, %struct.channel* %8, i32 0, i32 0, !dbg !121
  store %struct.operations* @operations, %struct.operations** %9, align 8, !dbg !122
  %10 = call noalias i8* @calloc(i64 noundef 1, i64 noundef 4) #4, !dbg !123
  %11 = bitcast i8* %10 to i32*, !dbg !123
  %12 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !124
  %13 = getelementptr inbounds %struct.channel, %struct.channel* %12, i32 0, i32 1, !dbg !125
  store i32* %11, i32** %13, align 8, !dbg !126
  %14 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !127
  %15 = getelementptr inbounds %struct.channel, %struct.channel* %14, i32 0, i32 3, !dbg !128
  %16 = call i32 @pthread_mutex_init(%union.pthread_mutex_t* noundef %15, %union.pthread_mutexattr_t* noundef null) #4, !dbg !129
  %17 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !130
  %18 = getelementptr inbounds %struct.channel, %struct.channel* %17, i32 0, i32 4, !dbg !131
  %19 = call i32 @pthread_cond_init(%union.pthread_cond_t* noundef %18, %union.pthread_condattr_t* noundef null) #4, !dbg !132
  call void @llvm.dbg.declare(metadata i64* %3, metadata !133, metadata !DIExpression()), !dbg !136
  %20 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !137
  %21 = bitcast %struct.channel* %20 to i8*, !dbg !137
  %22 = call i32 @pthread_create(i64* noundef %3, %union.pthread_attr_t* noundef null, i8* (i8*)* noundef @sender, i8* noundef %21) #4, !dbg !138
  %23 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !139
  %24 = getelementptr inbounds %struct.channel, %struct.channel* %23, i32 0, i32 3, !dbg !140
  %25 = call i32 @pthread_mutex_lock(%union.pthread_mutex_t* noundef %24) #4, !dbg !141
  %26 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !142
  %27 = getelementptr inbounds %struct.channel, %struct.channel* %26, i32 0, i32 2, !dbg !142
  store i8 1, i8* %4, align 1, !dbg !142
  %28 = load i8, i8* %4, align 1, !dbg !142
  store atomic i8 %28, i8* %27 seq_cst, align 8, !dbg !142
  br label %29, !dbg !143

29:                                               ; preds = %37, %0
  %30 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !144
  %31 = getelementptr inbounds %struct.channel, %struct.channel* %30, i32 0, i32 1, !dbg !144
  %32 = load i32*, i32** %31, align 8, !dbg !144
  %33 = load atomic i32, i32* %32 seq_cst, align 4, !dbg !144
  store i32 %33, i32* %5, align 4, !dbg !144
  %34 = load i32, i32* %5, align 4, !dbg !144
  %35 = icmp ne i32 %34, 0, !dbg !145
  %36 = xor i1 %35, true, !dbg !145
  br i1 %36, label %37, label %43, !dbg !143

37:                                               ; preds = %29
  %38 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !146
  %39 = getelementptr inbounds %struct.channel, %struct.channel* %38, i32 0, i32 4, !dbg !147
  %40 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !148
  %41 = getelementptr inbounds %struct.channel, %struct.channel* %40, i32 0, i32 3, !dbg !149
  %42 = call i32 @pthread_cond_wait(%union.pthread_cond_t* noundef %39, %union.pthread_mutex_t* noundef %41), !dbg !150
  br label %29, !dbg !143, !llvm.loop !151

43:                                               ; preds = %29
  %44 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !154
  %45 = getelementptr inbounds %struct.channel, %struct.channel* %44, i32 0, i32 3, !dbg !155
  %46 = call i32 @pthread_mutex_unlock(%union.pthread_mutex_t* noundef %45) #4, !dbg !156
  %47 = load i64, i64* %3, align 8, !dbg !157
  %48 = call i32 @pthread_join(i64 noundef %47, i8** noundef null), !dbg !158
  %49 = load %struct.channel*, %struct.channel** %2, align 8, !dbg !159
  %50 = bitcast %struct.channel* %49 to i8*, !dbg !159
  call void @free(i8* noundef %50) #4, !dbg !160
  %51 = load i32, i32* %1, align 4, !dbg !161
  ret i32 %51, !dbg !161
}

; Function Attrs: nofree nosync nounwind readnone speculatable willreturn
declare void @llvm.dbg.declare(metadata, metadata, metadata) #1

; Function Attrs: nounwind
declare noalias i8* @calloc(i64 noundef, i64 noundef) #2

; Function Attrs: nounwind
declare i32 @pthread_mutex_init(%union.pthread_mutex_t* noundef, %union.pthread_mutexattr_t* noundef) #2

; Function Attrs: nounwind
declare i32 @pthread_cond_init(%union.pthread_cond_t* noundef, %union.pthread_condattr_t* noundef) #2

; Function Attrs: nounwind
declare i32 @pthread_create(i64* noundef, %union.pthread_attr_t* noundef, i8* (i8*)* noundef, i8* noundef) #2

; Function Attrs: noinline nounwind optnone uwtable
define internal i8* @sender(i8* noundef %0) #0 !dbg !162 {
  %2 = alloca i8*, align 8
  %3 = alloca %struct.channel*, align 8
  store i8* %0, i8** %2, align 8
  call void @llvm.dbg.declare(metadata i8** %2, metadata !165, metadata !DIExpression()), !dbg !166
  call void @llvm.dbg.declare(metadata %struct.channel** %3, metadata !167, metadata !DIExpression()), !dbg !168
  %4 = load i8*, i8** %2, align 8, !dbg !169
  %5 = bitcast i8* %4 to %struct.channel*, !dbg !169
  store %struct.channel* %5, %struct.channel** %3, align 8, !dbg !168
  %6 = load %struct.channel*, %struct.channel** %3, align 8, !dbg !170
  %7 = getelementptr inbounds %struct.channel, %struct.channel* %6, i32 0, i32 0, !dbg !171
  %8 = load %struct.operations*, %struct.operations** %7, align 8, !dbg !171
  %9 = getelementptr inbounds %struct.operations, %struct.operations* %8, i32 0, i32 0, !dbg !172
  %10 = load void (%struct.channel*, i32)*, void (%struct.channel*, i32)** %9, align 8, !dbg !172
  %11 = load %struct.channel*, %struct.channel** %3, align 8, !dbg !173
  call void %10(%struct.channel* noundef %11, i32 noundef 7), !dbg !170
  ret i8* null, !dbg !174
}

; Function Attrs: nounwind
declare i32 @pthread_mutex_lock(%union.pthread_mutex_t* noundef) #2

declare i32 @pthread_cond_wait(%union.pthread_cond_t* noundef, %union.pthread_mutex_t* noundef) #3

; Function Attrs: nounwind
declare i32 @pthread_mutex_unlock(%union.pthread_mutex_t* noundef) #2

declare i32 @pthread_join(i64 noundef, i8** noundef) #3

; Function Attrs: nounwind
declare void @free(i8* noundef) #2

; Function Attrs: noinline nounwind optnone uwtable
define internal void @send(%struct.channel* noundef %0, i32 noundef %1) #0 !dbg !175 {
  %3 = alloca %struct.channel*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i8, align 1
  store %struct.channel* %0, %struct.channel** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.channel** %3, metadata !176, metadata !DIExpression()), !dbg !177
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !178, metadata !DIExpression()), !dbg !179
  %7 = load %struct.channel*, %struct.channel** %3, align 8, !dbg !180
  %8 = getelementptr inbounds %struct.channel, %struct.channel* %7, i32 0, i32 1, !dbg !181
  %9 = load i32*, i32** %8, align 8, !dbg !181
  %10 = load i32, i32* %4, align 4, !dbg !182
  store i32 %10, i32* %5, align 4, !dbg !183
  %11 = load i32, i32* %5, align 4, !dbg !183
  store atomic i32 %11, i32* %9 release, align 4, !dbg !183
  fence seq_cst, !dbg !184
  %12 = load %struct.channel*, %struct.channel** %3, align 8, !dbg !185
  %13 = getelementptr inbounds %struct.channel, %struct.channel* %12, i32 0, i32 2, !dbg !185
  %14 = load atomic i8, i8* %13 seq_cst, align 8, !dbg !185
  store i8 %14, i8* %6, align 1, !dbg !185
  %15 = load i8, i8* %6, align 1, !dbg !185
  %16 = trunc i8 %15 to i1, !dbg !185
  br i1 %16, label %17, label %27, !dbg !187

17:                                               ; preds = %2
  %18 = load %struct.channel*, %struct.channel** %3, align 8, !dbg !188
  %19 = getelementptr inbounds %struct.channel, %struct.channel* %18, i32 0, i32 3, !dbg !190
  %20 = call i32 @pthread_mutex_lock(%union.pthread_mutex_t* noundef %19) #4, !dbg !191
  %21 = load %struct.channel*, %struct.channel** %3, align 8, !dbg !192
  %22 = getelementptr inbounds %struct.channel, %struct.channel* %21, i32 0, i32 4, !dbg !193
  %23 = call i32 @pthread_cond_signal(%union.pthread_cond_t* noundef %22) #4, !dbg !194
  %24 = load %struct.channel*, %struct.channel** %3, align 8, !dbg !195
  %25 = getelementptr inbounds %struct.channel, %struct.channel* %24, i32 0, i32 3, !dbg !196
  %26 = call i32 @pthread_mutex_unlock(%union.pthread_mutex_t* noundef %25) #4, !dbg !197
  br label %27, !dbg !198

27:                                               ; preds = %17, %2
  ret void, !dbg !199
}

; Function Attrs: nounwind
declare i32 @pthread_cond_signal(%union.pthread_cond_t* noundef) #2


!llvm.dbg.cu = !{!2}
!llvm.module.flags = !{!106, !107, !108, !109, !110, !111, !112}

!0 = !DIGlobalVariableExpression(var: !1, expr: !DIExpression())
!1 = distinct !DIGlobalVariable(name: "operations", scope: !2, file: !18, line: 29, type: !19, isLocal: true, isDefinition: true)
!2 = distinct !DICompileUnit(language: DW_LANG_C99, file: !3, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, enums: !4, retainedTypes: !15, globals: !17, splitDebugInlining: false, nameTableKind: None)
!3 = !DIFile(filename: "-", directory: ".", checksumkind: CSK_MD5, checksum: "42b7b8d6c9789e3e308e1849e8cc1006")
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
!17 = !{!0}
!18 = !DIFile(filename: "heap_channel.c", directory: ".")
!19 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !20)
!20 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "operations", file: !18, line: 8, size: 64, elements: !21)
!21 = !{!22}
!22 = !DIDerivedType(tag: DW_TAG_member, name: "send", scope: !20, file: !18, line: 9, baseType: !23, size: 64)
!23 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !24, size: 64)
!24 = !DISubroutineType(types: !25)
!25 = !{null, !26, !35}
!26 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !27, size: 64)
!27 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "channel", file: !18, line: 11, size: 896, elements: !28)
!28 = !{!29, !31, !36, !40, !72}
!29 = !DIDerivedType(tag: DW_TAG_member, name: "operations", scope: !27, file: !18, line: 12, baseType: !30, size: 64)
!30 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !19, size: 64)
!31 = !DIDerivedType(tag: DW_TAG_member, name: "message", scope: !27, file: !18, line: 13, baseType: !32, size: 64, offset: 64)
!32 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !33, size: 64)
!33 = !DIDerivedType(tag: DW_TAG_typedef, name: "atomic_int", file: !6, line: 92, baseType: !34)
!34 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !35)
!35 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!36 = !DIDerivedType(tag: DW_TAG_member, name: "sleeping", scope: !27, file: !18, line: 14, baseType: !37, size: 8, offset: 128)
!37 = !DIDerivedType(tag: DW_TAG_typedef, name: "atomic_bool", file: !6, line: 85, baseType: !38)
!38 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !39)
!39 = !DIBasicType(name: "_Bool", size: 8, encoding: DW_ATE_boolean)
!40 = !DIDerivedType(tag: DW_TAG_member, name: "mutex", scope: !27, file: !18, line: 15, baseType: !41, size: 320, offset: 192)
!41 = !DIDerivedType(tag: DW_TAG_typedef, name: "pthread_mutex_t", file: !42, line: 72, baseType: !43)
!42 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/pthreadtypes.h", directory: "", checksumkind: CSK_MD5, checksum: "735e3bf264ff9d8f5d95898b1692fbdb")
!43 = distinct !DICompositeType(tag: DW_TAG_union_type, file: !42, line: 67, size: 320, elements: !44)
!44 = !{!45, !65, !70}
!45 = !DIDerivedType(tag: DW_TAG_member, name: "__data", scope: !43, file: !42, line: 69, baseType: !46, size: 320)
!46 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "__pthread_mutex_s", file: !47, line: 22, size: 320, elements: !48)
!47 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/struct_mutex.h", directory: "", checksumkind: CSK_MD5, checksum: "584baedd80e6041b81caae7f496091c0")
!48 = !{!49, !50, !51, !52, !53, !54, !56, !57}
!49 = !DIDerivedType(tag: DW_TAG_member, name: "__lock", scope: !46, file: !47, line: 24, baseType: !35, size: 32)
!50 = !DIDerivedType(tag: DW_TAG_member, name: "__count", scope: !46, file: !47, line: 25, baseType: !7, size: 32, offset: 32)
!51 = !DIDerivedType(tag: DW_TAG_member, name: "__owner", scope: !46, file: !47, line: 26, baseType: !35, size: 32, offset: 64)
!52 = !DIDerivedType(tag: DW_TAG_member, name: "__nusers", scope: !46, file: !47, line: 28, baseType: !7, size: 32, offset: 96)
!53 = !DIDerivedType(tag: DW_TAG_member, name: "__kind", scope: !46, file: !47, line: 32, baseType: !35, size: 32, offset: 128)
!54 = !DIDerivedType(tag: DW_TAG_member, name: "__spins", scope: !46, file: !47, line: 34, baseType: !55, size: 16, offset: 160)
!55 = !DIBasicType(name: "short", size: 16, encoding: DW_ATE_signed)
!56 = !DIDerivedType(tag: DW_TAG_member, name: "__elision", scope: !46, file: !47, line: 35, baseType: !55, size: 16, offset: 176)
!57 = !DIDerivedType(tag: DW_TAG_member, name: "__list", scope: !46, file: !47, line: 36, baseType: !58, size: 128, offset: 192)
!58 = !DIDerivedType(tag: DW_TAG_typedef, name: "__pthread_list_t", file: !59, line: 55, baseType: !60)
!59 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/thread-shared-types.h", directory: "", checksumkind: CSK_MD5, checksum: "04c81e86d34dad9c99ad006d32e47a0d")
!60 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "__pthread_internal_list", file: !59, line: 51, size: 128, elements: !61)
!61 = !{!62, !64}
!62 = !DIDerivedType(tag: DW_TAG_member, name: "__prev", scope: !60, file: !59, line: 53, baseType: !63, size: 64)
!63 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !60, size: 64)
!64 = !DIDerivedType(tag: DW_TAG_member, name: "__next", scope: !60, file: !59, line: 54, baseType: !63, size: 64, offset: 64)
!65 = !DIDerivedType(tag: DW_TAG_member, name: "__size", scope: !43, file: !42, line: 70, baseType: !66, size: 320)
!66 = !DICompositeType(tag: DW_TAG_array_type, baseType: !67, size: 320, elements: !68)
!67 = !DIBasicType(name: "char", size: 8, encoding: DW_ATE_signed_char)
!68 = !{!69}
!69 = !DISubrange(count: 40)
!70 = !DIDerivedType(tag: DW_TAG_member, name: "__align", scope: !43, file: !42, line: 71, baseType: !71, size: 64)
!71 = !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed)
!72 = !DIDerivedType(tag: DW_TAG_member, name: "arrived", scope: !27, file: !18, line: 16, baseType: !73, size: 384, offset: 512)
!73 = !DIDerivedType(tag: DW_TAG_typedef, name: "pthread_cond_t", file: !42, line: 80, baseType: !74)
!74 = distinct !DICompositeType(tag: DW_TAG_union_type, file: !42, line: 75, size: 384, elements: !75)
!75 = !{!76, !100, !104}
!76 = !DIDerivedType(tag: DW_TAG_member, name: "__data", scope: !74, file: !42, line: 77, baseType: !77, size: 384)
!77 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "__pthread_cond_s", file: !59, line: 94, size: 384, elements: !78)
!78 = !{!79, !91, !92, !96, !97, !98, !99}
!79 = !DIDerivedType(tag: DW_TAG_member, name: "__wseq", scope: !77, file: !59, line: 96, baseType: !80, size: 64)
!80 = !DIDerivedType(tag: DW_TAG_typedef, name: "__atomic_wide_counter", file: !81, line: 33, baseType: !82)
!81 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/atomic_wide_counter.h", directory: "", checksumkind: CSK_MD5, checksum: "2708e6e61e266abad2d765ccef838dbe")
!82 = distinct !DICompositeType(tag: DW_TAG_union_type, file: !81, line: 25, size: 64, elements: !83)
!83 = !{!84, !86}
!84 = !DIDerivedType(tag: DW_TAG_member, name: "__value64", scope: !82, file: !81, line: 27, baseType: !85, size: 64)
!85 = !DIBasicType(name: "unsigned long long", size: 64, encoding: DW_ATE_unsigned)
!86 = !DIDerivedType(tag: DW_TAG_member, name: "__value32", scope: !82, file: !81, line: 32, baseType: !87, size: 64)
!87 = distinct !DICompositeType(tag: DW_TAG_structure_type, scope: !82, file: !81, line: 28, size: 64, elements: !88)
!88 = !{!89, !90}
!89 = !DIDerivedType(tag: DW_TAG_member, name: "__low", scope: !87, file: !81, line: 30, baseType: !7, size: 32)
!90 = !DIDerivedType(tag: DW_TAG_member, name: "__high", scope: !87, file: !81, line: 31, baseType: !7, size: 32, offset: 32)
!91 = !DIDerivedType(tag: DW_TAG_member, name: "__g1_start", scope: !77, file: !59, line: 97, baseType: !80, size: 64, offset: 64)
!92 = !DIDerivedType(tag: DW_TAG_member, name: "__g_refs", scope: !77, file: !59, line: 98, baseType: !93, size: 64, offset: 128)
!93 = !DICompositeType(tag: DW_TAG_array_type, baseType: !7, size: 64, elements: !94)
!94 = !{!95}
!95 = !DISubrange(count: 2)
!96 = !DIDerivedType(tag: DW_TAG_member, name: "__g_size", scope: !77, file: !59, line: 99, baseType: !93, size: 64, offset: 192)
!97 = !DIDerivedType(tag: DW_TAG_member, name: "__g1_orig_size", scope: !77, file: !59, line: 100, baseType: !7, size: 32, offset: 256)
!98 = !DIDerivedType(tag: DW_TAG_member, name: "__wrefs", scope: !77, file: !59, line: 101, baseType: !7, size: 32, offset: 288)
!99 = !DIDerivedType(tag: DW_TAG_member, name: "__g_signals", scope: !77, file: !59, line: 102, baseType: !93, size: 64, offset: 320)
!100 = !DIDerivedType(tag: DW_TAG_member, name: "__size", scope: !74, file: !42, line: 78, baseType: !101, size: 384)
!101 = !DICompositeType(tag: DW_TAG_array_type, baseType: !67, size: 384, elements: !102)
!102 = !{!103}
!103 = !DISubrange(count: 48)
!104 = !DIDerivedType(tag: DW_TAG_member, name: "__align", scope: !74, file: !42, line: 79, baseType: !105, size: 64)
!105 = !DIBasicType(name: "long long", size: 64, encoding: DW_ATE_signed)
!106 = !{i32 7, !"Dwarf Version", i32 5}
!107 = !{i32 2, !"Debug Info Version", i32 3}
!108 = !{i32 1, !"wchar_size", i32 4}
!109 = !{i32 7, !"PIC Level", i32 2}
!110 = !{i32 7, !"PIE Level", i32 2}
!111 = !{i32 7, !"uwtable", i32 1}
!112 = !{i32 7, !"frame-pointer", i32 2}
!113 = distinct !DISubprogram(name: "main", scope: !18, file: !18, line: 37, type: !114, scopeLine: 37, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !116)
!114 = !DISubroutineType(types: !115)
!115 = !{!35}
!116 = !{}
!117 = !DILocalVariable(name: "channel", scope: !113, file: !18, line: 38, type: !26)
!118 = !DILocation(line: 38, column: 21, scope: !113)
!119 = !DILocation(line: 38, column: 31, scope: !113)
!120 = !DILocation(line: 39, column: 5, scope: !113)
!121 = !DILocation(line: 39, column: 14, scope: !113)
!122 = !DILocation(line: 39, column: 25, scope: !113)
!123 = !DILocation(line: 40, column: 24, scope: !113)
!124 = !DILocation(line: 40, column: 5, scope: !113)
!125 = !DILocation(line: 40, column: 14, scope: !113)
!126 = !DILocation(line: 40, column: 22, scope: !113)
!127 = !DILocation(line: 41, column: 25, scope: !113)
!128 = !DILocation(line: 41, column: 34, scope: !113)
!129 = !DILocation(line: 41, column: 5, scope: !113)
!130 = !DILocation(line: 42, column: 24, scope: !113)
!131 = !DILocation(line: 42, column: 33, scope: !113)
!132 = !DILocation(line: 42, column: 5, scope: !113)
!133 = !DILocalVariable(name: "thread", scope: !113, file: !18, line: 43, type: !134)
!134 = !DIDerivedType(tag: DW_TAG_typedef, name: "pthread_t", file: !42, line: 27, baseType: !135)
!135 = !DIBasicType(name: "unsigned long", size: 64, encoding: DW_ATE_unsigned)
!136 = !DILocation(line: 43, column: 15, scope: !113)
!137 = !DILocation(line: 44, column: 43, scope: !113)
!138 = !DILocation(line: 44, column: 5, scope: !113)
!139 = !DILocation(line: 45, column: 25, scope: !113)
!140 = !DILocation(line: 45, column: 34, scope: !113)
!141 = !DILocation(line: 45, column: 5, scope: !113)
!142 = !DILocation(line: 46, column: 5, scope: !113)
!143 = !DILocation(line: 47, column: 5, scope: !113)
!144 = !DILocation(line: 47, column: 13, scope: !113)
!145 = !DILocation(line: 47, column: 12, scope: !113)
!146 = !DILocation(line: 48, column: 28, scope: !113)
!147 = !DILocation(line: 48, column: 37, scope: !113)
!148 = !DILocation(line: 48, column: 47, scope: !113)
!149 = !DILocation(line: 48, column: 56, scope: !113)
!150 = !DILocation(line: 48, column: 9, scope: !113)
!151 = distinct !{!151, !143, !152, !153}
!152 = !DILocation(line: 48, column: 61, scope: !113)
!153 = !{!"llvm.loop.mustprogress"}
!154 = !DILocation(line: 49, column: 27, scope: !113)
!155 = !DILocation(line: 49, column: 36, scope: !113)
!156 = !DILocation(line: 49, column: 5, scope: !113)
!157 = !DILocation(line: 50, column: 18, scope: !113)
!158 = !DILocation(line: 50, column: 5, scope: !113)
!159 = !DILocation(line: 51, column: 10, scope: !113)
!160 = !DILocation(line: 51, column: 5, scope: !113)
!161 = !DILocation(line: 52, column: 1, scope: !113)
!162 = distinct !DISubprogram(name: "sender", scope: !18, file: !18, line: 31, type: !163, scopeLine: 31, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !116)
!163 = !DISubroutineType(types: !164)
!164 = !{!16, !16}
!165 = !DILocalVariable(name: "argument", arg: 1, scope: !162, file: !18, line: 31, type: !16)
!166 = !DILocation(line: 31, column: 27, scope: !162)
!167 = !DILocalVariable(name: "channel", scope: !162, file: !18, line: 32, type: !26)
!168 = !DILocation(line: 32, column: 21, scope: !162)
!169 = !DILocation(line: 32, column: 31, scope: !162)
!170 = !DILocation(line: 33, column: 5, scope: !162)
!171 = !DILocation(line: 33, column: 14, scope: !162)
!172 = !DILocation(line: 33, column: 26, scope: !162)
!173 = !DILocation(line: 33, column: 31, scope: !162)
!174 = !DILocation(line: 34, column: 5, scope: !162)
!175 = distinct !DISubprogram(name: "send", scope: !18, file: !18, line: 19, type: !24, scopeLine: 19, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !116)
!176 = !DILocalVariable(name: "channel", arg: 1, scope: !175, file: !18, line: 19, type: !26)
!177 = !DILocation(line: 19, column: 34, scope: !175)
!178 = !DILocalVariable(name: "message", arg: 2, scope: !175, file: !18, line: 19, type: !35)
!179 = !DILocation(line: 19, column: 47, scope: !175)
!180 = !DILocation(line: 20, column: 27, scope: !175)
!181 = !DILocation(line: 20, column: 36, scope: !175)
!182 = !DILocation(line: 20, column: 45, scope: !175)
!183 = !DILocation(line: 20, column: 5, scope: !175)
!184 = !DILocation(line: 21, column: 5, scope: !175)
!185 = !DILocation(line: 22, column: 9, scope: !186)
!186 = distinct !DILexicalBlock(scope: !175, file: !18, line: 22, column: 9)
!187 = !DILocation(line: 22, column: 9, scope: !175)
!188 = !DILocation(line: 23, column: 29, scope: !189)
!189 = distinct !DILexicalBlock(scope: !186, file: !18, line: 22, column: 42)
!190 = !DILocation(line: 23, column: 38, scope: !189)
!191 = !DILocation(line: 23, column: 9, scope: !189)
!192 = !DILocation(line: 24, column: 30, scope: !189)
!193 = !DILocation(line: 24, column: 39, scope: !189)
!194 = !DILocation(line: 24, column: 9, scope: !189)
!195 = !DILocation(line: 25, column: 31, scope: !189)
!196 = !DILocation(line: 25, column: 40, scope: !189)
!197 = !DILocation(line: 25, column: 9, scope: !189)
!198 = !DILocation(line: 26, column: 5, scope: !189)
!199 = !DILocation(line: 27, column: 1, scope: !175)
