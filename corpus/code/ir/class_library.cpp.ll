; ModuleID = '-'
source_filename = "-"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%class.Mailbox = type { %struct.Sleeper, %class.Shared.0 }
%struct.Sleeper = type { %class.Shared }
%class.Shared = type { i8 }
%class.Shared.0 = type { i64 }
%struct.Nap = type { %struct.Sleeper* }

$_ZN7SleeperC2Ev = comdat any

$_ZN6SharedIlEC2Ev = comdat any

$_ZN3NapC2ER7Sleeper = comdat any

$_ZNK6SharedIlE3getEv = comdat any

$_ZN3NapD2Ev = comdat any

$_ZN6SharedIlE4swapEl = comdat any

$_ZNK6SharedIbE3getEv = comdat any

$_ZN6SharedIbEC2Ev = comdat any

$_ZN6SharedIbE3setEb = comdat any

$_ZN6SharedIbE4swapEb = comdat any

$__clang_call_terminate = comdat any

@_ZN7MailboxC1Ev = dso_local unnamed_addr alias void (%class.Mailbox*), void (%class.Mailbox*)* @_ZN7MailboxC2Ev

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @_ZN7MailboxC2Ev(%class.Mailbox* noundef nonnull align 8 dereferenceable(16) %0) unnamed_addr #0 align 2 !dbg !75 {
  %2 = alloca %class.Mailbox*, align 8
  store %class.Mailbox* %0, %class.Mailbox** %2, align 8
  call void @llvm.dbg.declare(metadata %class.Mailbox** %2, metadata !77, metadata !DIExpression()), !dbg !79
  %3 = load %class.Mailbox*, %class.Mailbox** %2, align 8
  %4 = bitcast %class.Mailbox* %3 to %struct.Sleeper*, !dbg !80
  call void @_ZN7SleeperC2Ev(%struct.Sleeper* noundef nonnull align 1 dereferenceable(1) %4) #6, !dbg !81
  %5 = getelementptr inbounds %class.Mailbox, %class.Mailbox* %3, i32 0, i32 1, !dbg !81
  call void @_ZN6SharedIlEC2Ev(%class.Shared.0* noundef nonnull align 8 dereferenceable(8) %5) #6, !dbg !81
  ret void, !dbg !82
}

; Function Attrs: nofree nosync nounwind readnone speculatable willreturn
declare void @llvm.dbg.declare(metadata, metadata, metadata) #1

; Function Attrs: noinline nounwind optnone uwtable
define linkonce_odr dso_local void @_ZN7SleeperC2Ev(%struct.Sleeper* noundef nonnull align 1 dereferenceable(1) %0) unnamed_addr #0 comdat align 2 !dbg !83 {
  %2 = alloca %struct.Sleeper*, align 8
  store %struct.Sleeper* %0, %struct.Sleeper** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.Sleeper** %2, metadata !88, metadata !DIExpression()), !dbg !90
  %3 = load %struct.Sleeper*, %struct.Sleeper** %2, align 8
  %4 = getelementptr inbounds %struct.Sleeper, %struct.Sleeper* %3, i32 0, i32 0, !dbg !91
  call void @_ZN6SharedIbEC2Ev(%class.Shared* noundef nonnull align 1 dereferenceable(1) %4) #6, !dbg !91
  ret void, !dbg !91
}

; Function Attrs: noinline nounwind optnone uwtable
define linkonce_odr dso_local void @_ZN6SharedIlEC2Ev(%class.Shared.0* noundef nonnull align 8 dereferenceable(8) %0) unnamed_addr #0 comdat align 2 !dbg !92 {
  %2 = alloca %class.Shared.0*, align 8
  store %class.Shared.0* %0, %class.Shared.0** %2, align 8
  call void @llvm.dbg.declare(metadata %class.Shared.0** %2, metadata !96, metadata !DIExpression()), !dbg !98
  %3 = load %class.Shared.0*, %class.Shared.0** %2, align 8
  %4 = getelementptr inbounds %class.Shared.0, %class.Shared.0* %3, i32 0, i32 0, !dbg !99
  store i64 0, i64* %4, align 8, !dbg !99
  ret void, !dbg !100
}

; Function Attrs: mustprogress noinline optnone uwtable
define dso_local noundef i64 @_ZN7Mailbox7receiveEv(%class.Mailbox* noundef nonnull align 8 dereferenceable(16) %0) #2 align 2 personality i8* bitcast (i32 (...)* @__gxx_personality_v0 to i8*) !dbg !101 {
  %2 = alloca %class.Mailbox*, align 8
  %3 = alloca %struct.Nap, align 8
  %4 = alloca i8*, align 8
  %5 = alloca i32, align 4
  store %class.Mailbox* %0, %class.Mailbox** %2, align 8
  call void @llvm.dbg.declare(metadata %class.Mailbox** %2, metadata !102, metadata !DIExpression()), !dbg !103
  %6 = load %class.Mailbox*, %class.Mailbox** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.Nap* %3, metadata !104, metadata !DIExpression()), !dbg !105
  %7 = bitcast %class.Mailbox* %6 to %struct.Sleeper*, !dbg !106
  call void @_ZN3NapC2ER7Sleeper(%struct.Nap* noundef nonnull align 8 dereferenceable(8) %3, %struct.Sleeper* noundef nonnull align 1 dereferenceable(1) %7), !dbg !105
  fence seq_cst, !dbg !107
  %8 = getelementptr inbounds %class.Mailbox, %class.Mailbox* %6, i32 0, i32 1, !dbg !108
  %9 = invoke noundef i64 @_ZNK6SharedIlE3getEv(%class.Shared.0* noundef nonnull align 8 dereferenceable(8) %8)
          to label %10 unwind label %11, !dbg !109

10:                                               ; preds = %1
  call void @_ZN3NapD2Ev(%struct.Nap* noundef nonnull align 8 dereferenceable(8) %3) #6, !dbg !110
  ret i64 %9, !dbg !110

11:                                               ; preds = %1
  %12 = landingpad { i8*, i32 }
          cleanup, !dbg !110
  %13 = extractvalue { i8*, i32 } %12, 0, !dbg !110
  store i8* %13, i8** %4, align 8, !dbg !110
  %14 = extractvalue { i8*, i32 } %12, 1, !dbg !110
  store i32 %14, i32* %5, align 4, !dbg !110
  call void @_ZN3NapD2Ev(%struct.Nap* noundef nonnull align 8 dereferenceable(8) %3) #6, !dbg !110
  br label %15, !dbg !110

15:                                               ; preds = %11
  %16 = load i8*, i8** %4, align 8, !dbg !110
  %17 = load i32, i32* %5, align 4, !dbg !110
  %18 = insertvalue { i8*, i32 } undef, i8* %16, 0, !dbg !110
  %19 = insertvalue { i8*, i32 } %18, i32 %17, 1, !dbg !110
  resume { i8*, i32 } %19, !dbg !110
}

; Function Attrs: noinline optnone uwtable
define linkonce_odr dso_local void @_ZN3NapC2ER7Sleeper(%struct.Nap* noundef nonnull align 8 dereferenceable(8) %0, %struct.Sleeper* noundef nonnull align 1 dereferenceable(1) %1) unnamed_addr #3 comdat align 2 !dbg !111 {
  %3 = alloca %struct.Nap*, align 8
  %4 = alloca %struct.Sleeper*, align 8
  store %struct.Nap* %0, %struct.Nap** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.Nap** %3, metadata !112, metadata !DIExpression()), !dbg !114
  store %struct.Sleeper* %1, %struct.Sleeper** %4, align 8
  call void @llvm.dbg.declare(metadata %struct.Sleeper** %4, metadata !115, metadata !DIExpression()), !dbg !116
  %5 = load %struct.Nap*, %struct.Nap** %3, align 8
  %6 = getelementptr inbounds %struct.Nap, %struct.Nap* %5, i32 0, i32 0, !dbg !117
  %7 = load %struct.Sleeper*, %struct.Sleeper** %4, align 8, !dbg !118
  store %struct.Sleeper* %7, %struct.Sleeper** %6, align 8, !dbg !117
  %8 = getelementptr inbounds %struct.Nap, %struct.Nap* %5, i32 0, i32 0, !dbg !119
  %9 = load %struct.Sleeper*, %struct.Sleeper** %8, align 8, !dbg !119
  %10 = getelementptr inbounds %struct.Sleeper, %struct.Sleeper* %9, i32 0, i32 0, !dbg !121
  call void @_ZN6SharedIbE3setEb(%class.Shared* noundef nonnull align 1 dereferenceable(1) %10, i1 noundef zeroext true), !dbg !122
  ret void, !dbg !123
}

; Function Attrs: mustprogress noinline nounwind optnone uwtable
define linkonce_odr dso_local noundef i64 @_ZNK6SharedIlE3getEv(%class.Shared.0* noundef nonnull align 8 dereferenceable(8) %0) #4 comdat align 2 !dbg !124 {
  %2 = alloca %class.Shared.0*, align 8
  %3 = alloca i64, align 8
  store %class.Shared.0* %0, %class.Shared.0** %2, align 8
  call void @llvm.dbg.declare(metadata %class.Shared.0** %2, metadata !125, metadata !DIExpression()), !dbg !127
  %4 = load %class.Shared.0*, %class.Shared.0** %2, align 8
  %5 = getelementptr inbounds %class.Shared.0, %class.Shared.0* %4, i32 0, i32 0, !dbg !128
  %6 = load atomic i64, i64* %5 acquire, align 8, !dbg !129
  store i64 %6, i64* %3, align 8, !dbg !129
  %7 = load i64, i64* %3, align 8, !dbg !129
  ret i64 %7, !dbg !130
}

declare i32 @__gxx_personality_v0(...)

; Function Attrs: noinline nounwind optnone uwtable
define linkonce_odr dso_local void @_ZN3NapD2Ev(%struct.Nap* noundef nonnull align 8 dereferenceable(8) %0) unnamed_addr #0 comdat align 2 personality i8* bitcast (i32 (...)* @__gxx_personality_v0 to i8*) !dbg !131 {
  %2 = alloca %struct.Nap*, align 8
  store %struct.Nap* %0, %struct.Nap** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.Nap** %2, metadata !132, metadata !DIExpression()), !dbg !133
  %3 = load %struct.Nap*, %struct.Nap** %2, align 8
  %4 = getelementptr inbounds %struct.Nap, %struct.Nap* %3, i32 0, i32 0, !dbg !134
  %5 = load %struct.Sleeper*, %struct.Sleeper** %4, align 8, !dbg !134
  %6 = getelementptr inbounds %struct.Sleeper, %struct.Sleeper* %5, i32 0, i32 0, !dbg !136
  %7 = invoke noundef zeroext i1 @_ZN6SharedIbE4swapEb(%class.Shared* noundef nonnull align 1 dereferenceable(1) %6, i1 noundef zeroext false)
          to label %8 unwind label %9, !dbg !137

8:                                                ; preds = %1
  ret void, !dbg !138

9:                                                ; preds = %1
  %10 = landingpad { i8*, i32 }
          catch i8* null, !dbg !137
  %11 = extractvalue { i8*, i32 } %10, 0, !dbg !137
  call void @__clang_call_terminate(i8* %11) #7, !dbg !137
  unreachable, !dbg !137
}

; Function Attrs: mustprogress noinline optnone uwtable
define dso_local noundef zeroext i1 @_ZN7Mailbox4sendEl(%class.Mailbox* noundef nonnull align 8 dereferenceable(16) %0, i64 noundef %1) #2 align 2 !dbg !139 {
  %3 = alloca %class.Mailbox*, align 8
  %4 = alloca i64, align 8
  store %class.Mailbox* %0, %class.Mailbox** %3, align 8
  call void @llvm.dbg.declare(metadata %class.Mailbox** %3, metadata !140, metadata !DIExpression()), !dbg !141
  store i64 %1, i64* %4, align 8
  call void @llvm.dbg.declare(metadata i64* %4, metadata !142, metadata !DIExpression()), !dbg !143
  %5 = load %class.Mailbox*, %class.Mailbox** %3, align 8
  %6 = getelementptr inbounds %class.Mailbox, %class.Mailbox* %5, i32 0, i32 1, !dbg !144
  %7 = load i64, i64* %4, align 8, !dbg !145
  %8 = call noundef i64 @_ZN6SharedIlE4swapEl(%class.Shared.0* noundef nonnull align 8 dereferenceable(8) %6, i64 noundef %7), !dbg !146
  %9 = bitcast %class.Mailbox* %5 to %struct.Sleeper*, !dbg !147
  %10 = getelementptr inbounds %struct.Sleeper, %struct.Sleeper* %9, i32 0, i32 0, !dbg !147
  %11 = call noundef zeroext i1 @_ZNK6SharedIbE3getEv(%class.Shared* noundef nonnull align 1 dereferenceable(1) %10), !dbg !148
  ret i1 %11, !dbg !149
}

; Function Attrs: mustprogress noinline nounwind optnone uwtable
define linkonce_odr dso_local noundef i64 @_ZN6SharedIlE4swapEl(%class.Shared.0* noundef nonnull align 8 dereferenceable(8) %0, i64 noundef %1) #4 comdat align 2 !dbg !150 {
  %3 = alloca %class.Shared.0*, align 8
  %4 = alloca i64, align 8
  %5 = alloca i64, align 8
  %6 = alloca i64, align 8
  store %class.Shared.0* %0, %class.Shared.0** %3, align 8
  call void @llvm.dbg.declare(metadata %class.Shared.0** %3, metadata !151, metadata !DIExpression()), !dbg !152
  store i64 %1, i64* %4, align 8
  call void @llvm.dbg.declare(metadata i64* %4, metadata !153, metadata !DIExpression()), !dbg !154
  %7 = load %class.Shared.0*, %class.Shared.0** %3, align 8
  %8 = getelementptr inbounds %class.Shared.0, %class.Shared.0* %7, i32 0, i32 0, !dbg !155
  %9 = load i64, i64* %4, align 8, !dbg !156
  store i64 %9, i64* %5, align 8, !dbg !157
  %10 = load i64, i64* %5, align 8, !dbg !157
  %11 = atomicrmw xchg i64* %8, i64 %10 seq_cst, align 8, !dbg !157
  store i64 %11, i64* %6, align 8, !dbg !157
  %12 = load i64, i64* %6, align 8, !dbg !157
  ret i64 %12, !dbg !158
}

; Function Attrs: mustprogress noinline nounwind optnone uwtable
define linkonce_odr dso_local noundef zeroext i1 @_ZNK6SharedIbE3getEv(%class.Shared* noundef nonnull align 1 dereferenceable(1) %0) #4 comdat align 2 !dbg !159 {
  %2 = alloca %class.Shared*, align 8
  %3 = alloca i8, align 1
  store %class.Shared* %0, %class.Shared** %2, align 8
  call void @llvm.dbg.declare(metadata %class.Shared** %2, metadata !160, metadata !DIExpression()), !dbg !162
  %4 = load %class.Shared*, %class.Shared** %2, align 8
  %5 = getelementptr inbounds %class.Shared, %class.Shared* %4, i32 0, i32 0, !dbg !163
  %6 = load atomic i8, i8* %5 acquire, align 1, !dbg !164
  store i8 %6, i8* %3, align 1, !dbg !164
  %7 = load i8, i8* %3, align 1, !dbg !164
  %8 = trunc i8 %7 to i1, !dbg !164
  ret i1 %8, !dbg !165
}

; Function Attrs: noinline nounwind optnone uwtable
define linkonce_odr dso_local void @_ZN6SharedIbEC2Ev(%class.Shared* noundef nonnull align 1 dereferenceable(1) %0) unnamed_addr #0 comdat align 2 !dbg !166 {
  %2 = alloca %class.Shared*, align 8
  store %class.Shared* %0, %class.Shared** %2, align 8
  call void @llvm.dbg.declare(metadata %class.Shared** %2, metadata !170, metadata !DIExpression()), !dbg !172
  %3 = load %class.Shared*, %class.Shared** %2, align 8
  %4 = getelementptr inbounds %class.Shared, %class.Shared* %3, i32 0, i32 0, !dbg !173
  store i8 0, i8* %4, align 1, !dbg !173
  ret void, !dbg !174
}

; Function Attrs: mustprogress noinline nounwind optnone uwtable
define linkonce_odr dso_local void @_ZN6SharedIbE3setEb(%class.Shared* noundef nonnull align 1 dereferenceable(1) %0, i1 noundef zeroext %1) #4 comdat align 2 !dbg !175 {
  %3 = alloca %class.Shared*, align 8
  %4 = alloca i8, align 1
  %5 = alloca i8, align 1
  store %class.Shared* %0, %class.Shared** %3, align 8
  call void @llvm.dbg.declare(metadata %class.Shared** %3, metadata !176, metadata !DIExpression()), !dbg !177
  %6 = zext i1 %1 to i8
  store i8 %6, i8* %4, align 1
  call void @llvm.dbg.declare(metadata i8* %4, metadata !178, metadata !DIExpression()), !dbg !179
  %7 = load %class.Shared*, %class.Shared** %3, align 8
  %8 = getelementptr inbounds %class.Shared, %class.Shared* %7, i32 0, i32 0, !dbg !180
  %9 = load i8, i8* %4, align 1, !dbg !181
  %10 = trunc i8 %9 to i1, !dbg !181
  %11 = zext i1 %10 to i8, !dbg !182
  store i8 %11, i8* %5, align 1, !dbg !182
  %12 = load i8, i8* %5, align 1, !dbg !182
  store atomic i8 %12, i8* %8 release, align 1, !dbg !182
  ret void, !dbg !183
}

; Function Attrs: mustprogress noinline nounwind optnone uwtable
define linkonce_odr dso_local noundef zeroext i1 @_ZN6SharedIbE4swapEb(%class.Shared* noundef nonnull align 1 dereferenceable(1) %0, i1 noundef zeroext %1) #4 comdat align 2 !dbg !184 {
  %3 = alloca %class.Shared*, align 8
  %4 = alloca i8, align 1
  %5 = alloca i8, align 1
  %6 = alloca i8, align 1
  store %class.Shared* %0, %class.Shared** %3, align 8
  call void @llvm.dbg.declare(metadata %class.Shared** %3, metadata !185, metadata !DIExpression()), !dbg !186
  %7 = zext i1 %1 to i8
  store i8 %7, i8* %4, align 1
  call void @llvm.dbg.declare(metadata i8* %4, metadata !187, metadata !DIExpression()), !dbg !188
  %8 = load %class.Shared*, %class.Shared** %3, align 8
  %9 = getelementptr inbounds %class.Shared, %class.Shared* %8, i32 0, i32 0, !dbg !189
  %10 = load i8, i8* %4, align 1, !dbg !190
  %11 = trunc i8 %10 to i1, !dbg !190
  %12 = zext i1 %11 to i8, !dbg !191
  store i8 %12, i8* %5, align 1, !dbg !191
  %13 = load i8, i8* %5, align 1, !dbg !191
  %14 = atomicrmw xchg i8* %9, i8 %13 seq_cst, align 1, !dbg !191
  store i8 %14, i8* %6, align 1, !dbg !191
  %15 = load i8, i8* %6, align 1, !dbg !191
  %16 = trunc i8 %15 to i1, !dbg !191
  ret i1 %16, !dbg !192
}

; Function Attrs: noinline noreturn nounwind
define linkonce_odr hidden void @__clang_call_terminate(i8* %0) #5 comdat {
  %2 = call i8* @__cxa_begin_catch(i8* %0) #6
  call void @_ZSt9terminatev() #7
  unreachable
}

declare i8* @__cxa_begin_catch(i8*)

declare void @_ZSt9terminatev()


!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!68, !69, !70, !71, !72, !73, !74}

!0 = distinct !DICompileUnit(language: DW_LANG_C_plus_plus_14, file: !1, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, retainedTypes: !2, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "-", directory: ".", checksumkind: CSK_MD5, checksum: "cf11274d121a94e88612ce235269dc67")
!2 = !{!3, !7, !10, !29, !57}
!3 = distinct !DICompositeType(tag: DW_TAG_class_type, name: "Mailbox", file: !4, line: 23, size: 128, flags: DIFlagTypePassByValue | DIFlagNonTrivial, elements: !5, identifier: "_ZTS7Mailbox")
!4 = !DIFile(filename: "class_library.cpp", directory: ".")
!5 = !{!6, !28, !47, !51, !54}
!6 = !DIDerivedType(tag: DW_TAG_inheritance, scope: !3, baseType: !7, extraData: i32 0)
!7 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "Sleeper", file: !4, line: 13, size: 8, flags: DIFlagTypePassByValue | DIFlagNonTrivial, elements: !8, identifier: "_ZTS7Sleeper")
!8 = !{!9}
!9 = !DIDerivedType(tag: DW_TAG_member, name: "asleep", scope: !7, file: !4, line: 14, baseType: !10, size: 8)
!10 = distinct !DICompositeType(tag: DW_TAG_class_type, name: "Shared<bool>", file: !4, line: 3, size: 8, flags: DIFlagTypePassByValue | DIFlagNonTrivial, elements: !11, templateParams: !26, identifier: "_ZTS6SharedIbE")
!11 = !{!12, !14, !19, !23}
!12 = !DIDerivedType(tag: DW_TAG_member, name: "value_", scope: !10, file: !4, line: 10, baseType: !13, size: 8)
!13 = !DIBasicType(name: "bool", size: 8, encoding: DW_ATE_boolean)
!14 = !DISubprogram(name: "get", linkageName: "_ZNK6SharedIbE3getEv", scope: !10, file: !4, line: 5, type: !15, scopeLine: 5, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!15 = !DISubroutineType(types: !16)
!16 = !{!13, !17}
!17 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !18, size: 64, flags: DIFlagArtificial | DIFlagObjectPointer)
!18 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !10)
!19 = !DISubprogram(name: "set", linkageName: "_ZN6SharedIbE3setEb", scope: !10, file: !4, line: 6, type: !20, scopeLine: 6, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!20 = !DISubroutineType(types: !21)
!21 = !{null, !22, !13}
!22 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !10, size: 64, flags: DIFlagArtificial | DIFlagObjectPointer)
!23 = !DISubprogram(name: "swap", linkageName: "_ZN6SharedIbE4swapEb", scope: !10, file: !4, line: 7, type: !24, scopeLine: 7, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!24 = !DISubroutineType(types: !25)
!25 = !{!13, !22, !13}
!26 = !{!27}
!27 = !DITemplateTypeParameter(name: "T", type: !13)
!28 = !DIDerivedType(tag: DW_TAG_member, name: "letter_", scope: !3, file: !4, line: 30, baseType: !29, size: 64, offset: 64)
!29 = distinct !DICompositeType(tag: DW_TAG_class_type, name: "Shared<long>", file: !4, line: 3, size: 64, flags: DIFlagTypePassByValue | DIFlagNonTrivial, elements: !30, templateParams: !45, identifier: "_ZTS6SharedIlE")
!30 = !{!31, !33, !38, !42}
!31 = !DIDerivedType(tag: DW_TAG_member, name: "value_", scope: !29, file: !4, line: 10, baseType: !32, size: 64)
!32 = !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed)
!33 = !DISubprogram(name: "get", linkageName: "_ZNK6SharedIlE3getEv", scope: !29, file: !4, line: 5, type: !34, scopeLine: 5, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!34 = !DISubroutineType(types: !35)
!35 = !{!32, !36}
!36 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !37, size: 64, flags: DIFlagArtificial | DIFlagObjectPointer)
!37 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !29)
!38 = !DISubprogram(name: "set", linkageName: "_ZN6SharedIlE3setEl", scope: !29, file: !4, line: 6, type: !39, scopeLine: 6, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!39 = !DISubroutineType(types: !40)
!40 = !{null, !41, !32}
!41 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !29, size: 64, flags: DIFlagArtificial | DIFlagObjectPointer)
!42 = !DISubprogram(name: "swap", linkageName: "_ZN6SharedIlE4swapEl", scope: !29, file: !4, line: 7, type: !43, scopeLine: 7, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!43 = !DISubroutineType(types: !44)
!44 = !{!32, !41, !32}
!45 = !{!46}
!46 = !DITemplateTypeParameter(name: "T", type: !32)
!47 = !DISubprogram(name: "Mailbox", scope: !3, file: !4, line: 25, type: !48, scopeLine: 25, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!48 = !DISubroutineType(types: !49)
!49 = !{null, !50}
!50 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !3, size: 64, flags: DIFlagArtificial | DIFlagObjectPointer)
!51 = !DISubprogram(name: "receive", linkageName: "_ZN7Mailbox7receiveEv", scope: !3, file: !4, line: 26, type: !52, scopeLine: 26, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!52 = !DISubroutineType(types: !53)
!53 = !{!32, !50}
!54 = !DISubprogram(name: "send", linkageName: "_ZN7Mailbox4sendEl", scope: !3, file: !4, line: 27, type: !55, scopeLine: 27, flags: DIFlagPublic | DIFlagPrototyped, spFlags: 0)
!55 = !DISubroutineType(types: !56)
!56 = !{!13, !50, !32}
!57 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "Nap", file: !4, line: 17, size: 64, flags: DIFlagTypePassByReference | DIFlagNonTrivial, elements: !58, identifier: "_ZTS3Nap")
!58 = !{!59, !61, !65}
!59 = !DIDerivedType(tag: DW_TAG_member, name: "sleeper", scope: !57, file: !4, line: 20, baseType: !60, size: 64)
!60 = !DIDerivedType(tag: DW_TAG_reference_type, baseType: !7, size: 64)
!61 = !DISubprogram(name: "Nap", scope: !57, file: !4, line: 18, type: !62, scopeLine: 18, flags: DIFlagExplicit | DIFlagPrototyped, spFlags: 0)
!62 = !DISubroutineType(types: !63)
!63 = !{null, !64, !60}
!64 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !57, size: 64, flags: DIFlagArtificial | DIFlagObjectPointer)
!65 = !DISubprogram(name: "~Nap", scope: !57, file: !4, line: 19, type: !66, scopeLine: 19, flags: DIFlagPrototyped, spFlags: 0)
!66 = !DISubroutineType(types: !67)
!67 = !{null, !64}
!68 = !{i32 7, !"Dwarf Version", i32 5}
!69 = !{i32 2, !"Debug Info Version", i32 3}
!70 = !{i32 1, !"wchar_size", i32 4}
!71 = !{i32 7, !"PIC Level", i32 2}
!72 = !{i32 7, !"PIE Level", i32 2}
!73 = !{i32 7, !"uwtable", i32 1}
!74 = !{i32 7, !"frame-pointer", i32 2}
!75 = distinct !DISubprogram(name: "Mailbox", linkageName: "_ZN7MailboxC2Ev", scope: !3, file: !4, line: 33, type: !48, scopeLine: 33, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !47, retainedNodes: !76)
!76 = !{}
!77 = !DILocalVariable(name: "this", arg: 1, scope: !75, type: !78, flags: DIFlagArtificial | DIFlagObjectPointer)
!78 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !3, size: 64)
!79 = !DILocation(line: 0, scope: !75)
!80 = !DILocation(line: 33, column: 20, scope: !75)
!81 = !DILocation(line: 33, column: 10, scope: !75)
!82 = !DILocation(line: 33, column: 21, scope: !75)
!83 = distinct !DISubprogram(name: "Sleeper", linkageName: "_ZN7SleeperC2Ev", scope: !7, file: !4, line: 13, type: !84, scopeLine: 13, flags: DIFlagArtificial | DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !87, retainedNodes: !76)
!84 = !DISubroutineType(types: !85)
!85 = !{null, !86}
!86 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !7, size: 64, flags: DIFlagArtificial | DIFlagObjectPointer)
!87 = !DISubprogram(name: "Sleeper", scope: !7, type: !84, flags: DIFlagArtificial | DIFlagPrototyped, spFlags: 0)
!88 = !DILocalVariable(name: "this", arg: 1, scope: !83, type: !89, flags: DIFlagArtificial | DIFlagObjectPointer)
!89 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !7, size: 64)
!90 = !DILocation(line: 0, scope: !83)
!91 = !DILocation(line: 13, column: 8, scope: !83)
!92 = distinct !DISubprogram(name: "Shared", linkageName: "_ZN6SharedIlEC2Ev", scope: !29, file: !4, line: 3, type: !93, scopeLine: 3, flags: DIFlagArtificial | DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !95, retainedNodes: !76)
!93 = !DISubroutineType(types: !94)
!94 = !{null, !41}
!95 = !DISubprogram(name: "Shared", scope: !29, type: !93, flags: DIFlagPublic | DIFlagArtificial | DIFlagPrototyped, spFlags: 0)
!96 = !DILocalVariable(name: "this", arg: 1, scope: !92, type: !97, flags: DIFlagArtificial | DIFlagObjectPointer)
!97 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !29, size: 64)
!98 = !DILocation(line: 0, scope: !92)
!99 = !DILocation(line: 10, column: 7, scope: !92)
!100 = !DILocation(line: 3, column: 29, scope: !92)
!101 = distinct !DISubprogram(name: "receive", linkageName: "_ZN7Mailbox7receiveEv", scope: !3, file: !4, line: 35, type: !52, scopeLine: 35, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !51, retainedNodes: !76)
!102 = !DILocalVariable(name: "this", arg: 1, scope: !101, type: !78, flags: DIFlagArtificial | DIFlagObjectPointer)
!103 = !DILocation(line: 0, scope: !101)
!104 = !DILocalVariable(name: "nap", scope: !101, file: !4, line: 36, type: !57)
!105 = !DILocation(line: 36, column: 9, scope: !101)
!106 = !DILocation(line: 36, column: 13, scope: !101)
!107 = !DILocation(line: 37, column: 5, scope: !101)
!108 = !DILocation(line: 38, column: 12, scope: !101)
!109 = !DILocation(line: 38, column: 20, scope: !101)
!110 = !DILocation(line: 39, column: 1, scope: !101)
!111 = distinct !DISubprogram(name: "Nap", linkageName: "_ZN3NapC2ER7Sleeper", scope: !57, file: !4, line: 18, type: !62, scopeLine: 18, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !61, retainedNodes: !76)
!112 = !DILocalVariable(name: "this", arg: 1, scope: !111, type: !113, flags: DIFlagArtificial | DIFlagObjectPointer)
!113 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !57, size: 64)
!114 = !DILocation(line: 0, scope: !111)
!115 = !DILocalVariable(name: "who", arg: 2, scope: !111, file: !4, line: 18, type: !60)
!116 = !DILocation(line: 18, column: 27, scope: !111)
!117 = !DILocation(line: 18, column: 34, scope: !111)
!118 = !DILocation(line: 18, column: 42, scope: !111)
!119 = !DILocation(line: 18, column: 49, scope: !120)
!120 = distinct !DILexicalBlock(scope: !111, file: !4, line: 18, column: 47)
!121 = !DILocation(line: 18, column: 57, scope: !120)
!122 = !DILocation(line: 18, column: 64, scope: !120)
!123 = !DILocation(line: 18, column: 75, scope: !111)
!124 = distinct !DISubprogram(name: "get", linkageName: "_ZNK6SharedIlE3getEv", scope: !29, file: !4, line: 5, type: !34, scopeLine: 5, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !33, retainedNodes: !76)
!125 = !DILocalVariable(name: "this", arg: 1, scope: !124, type: !126, flags: DIFlagArtificial | DIFlagObjectPointer)
!126 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !37, size: 64)
!127 = !DILocation(line: 0, scope: !124)
!128 = !DILocation(line: 5, column: 45, scope: !124)
!129 = !DILocation(line: 5, column: 28, scope: !124)
!130 = !DILocation(line: 5, column: 21, scope: !124)
!131 = distinct !DISubprogram(name: "~Nap", linkageName: "_ZN3NapD2Ev", scope: !57, file: !4, line: 19, type: !66, scopeLine: 19, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !65, retainedNodes: !76)
!132 = !DILocalVariable(name: "this", arg: 1, scope: !131, type: !113, flags: DIFlagArtificial | DIFlagObjectPointer)
!133 = !DILocation(line: 0, scope: !131)
!134 = !DILocation(line: 19, column: 14, scope: !135)
!135 = distinct !DILexicalBlock(scope: !131, file: !4, line: 19, column: 12)
!136 = !DILocation(line: 19, column: 22, scope: !135)
!137 = !DILocation(line: 19, column: 29, scope: !135)
!138 = !DILocation(line: 19, column: 42, scope: !131)
!139 = distinct !DISubprogram(name: "send", linkageName: "_ZN7Mailbox4sendEl", scope: !3, file: !4, line: 41, type: !55, scopeLine: 41, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !54, retainedNodes: !76)
!140 = !DILocalVariable(name: "this", arg: 1, scope: !139, type: !78, flags: DIFlagArtificial | DIFlagObjectPointer)
!141 = !DILocation(line: 0, scope: !139)
!142 = !DILocalVariable(name: "letter", arg: 2, scope: !139, file: !4, line: 41, type: !32)
!143 = !DILocation(line: 41, column: 25, scope: !139)
!144 = !DILocation(line: 42, column: 5, scope: !139)
!145 = !DILocation(line: 42, column: 18, scope: !139)
!146 = !DILocation(line: 42, column: 13, scope: !139)
!147 = !DILocation(line: 43, column: 12, scope: !139)
!148 = !DILocation(line: 43, column: 19, scope: !139)
!149 = !DILocation(line: 43, column: 5, scope: !139)
!150 = distinct !DISubprogram(name: "swap", linkageName: "_ZN6SharedIlE4swapEl", scope: !29, file: !4, line: 7, type: !43, scopeLine: 7, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !42, retainedNodes: !76)
!151 = !DILocalVariable(name: "this", arg: 1, scope: !150, type: !97, flags: DIFlagArtificial | DIFlagObjectPointer)
!152 = !DILocation(line: 0, scope: !150)
!153 = !DILocalVariable(name: "value", arg: 2, scope: !150, file: !4, line: 7, type: !32)
!154 = !DILocation(line: 7, column: 14, scope: !150)
!155 = !DILocation(line: 7, column: 51, scope: !150)
!156 = !DILocation(line: 7, column: 59, scope: !150)
!157 = !DILocation(line: 7, column: 30, scope: !150)
!158 = !DILocation(line: 7, column: 23, scope: !150)
!159 = distinct !DISubprogram(name: "get", linkageName: "_ZNK6SharedIbE3getEv", scope: !10, file: !4, line: 5, type: !15, scopeLine: 5, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !14, retainedNodes: !76)
!160 = !DILocalVariable(name: "this", arg: 1, scope: !159, type: !161, flags: DIFlagArtificial | DIFlagObjectPointer)
!161 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !18, size: 64)
!162 = !DILocation(line: 0, scope: !159)
!163 = !DILocation(line: 5, column: 45, scope: !159)
!164 = !DILocation(line: 5, column: 28, scope: !159)
!165 = !DILocation(line: 5, column: 21, scope: !159)
!166 = distinct !DISubprogram(name: "Shared", linkageName: "_ZN6SharedIbEC2Ev", scope: !10, file: !4, line: 3, type: !167, scopeLine: 3, flags: DIFlagArtificial | DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !169, retainedNodes: !76)
!167 = !DISubroutineType(types: !168)
!168 = !{null, !22}
!169 = !DISubprogram(name: "Shared", scope: !10, type: !167, flags: DIFlagPublic | DIFlagArtificial | DIFlagPrototyped, spFlags: 0)
!170 = !DILocalVariable(name: "this", arg: 1, scope: !166, type: !171, flags: DIFlagArtificial | DIFlagObjectPointer)
!171 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !10, size: 64)
!172 = !DILocation(line: 0, scope: !166)
!173 = !DILocation(line: 10, column: 7, scope: !166)
!174 = !DILocation(line: 3, column: 29, scope: !166)
!175 = distinct !DISubprogram(name: "set", linkageName: "_ZN6SharedIbE3setEb", scope: !10, file: !4, line: 6, type: !20, scopeLine: 6, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !19, retainedNodes: !76)
!176 = !DILocalVariable(name: "this", arg: 1, scope: !175, type: !171, flags: DIFlagArtificial | DIFlagObjectPointer)
!177 = !DILocation(line: 0, scope: !175)
!178 = !DILocalVariable(name: "value", arg: 2, scope: !175, file: !4, line: 6, type: !13)
!179 = !DILocation(line: 6, column: 16, scope: !175)
!180 = !DILocation(line: 6, column: 43, scope: !175)
!181 = !DILocation(line: 6, column: 51, scope: !175)
!182 = !DILocation(line: 6, column: 25, scope: !175)
!183 = !DILocation(line: 6, column: 77, scope: !175)
!184 = distinct !DISubprogram(name: "swap", linkageName: "_ZN6SharedIbE4swapEb", scope: !10, file: !4, line: 7, type: !24, scopeLine: 7, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !0, declaration: !23, retainedNodes: !76)
!185 = !DILocalVariable(name: "this", arg: 1, scope: !184, type: !171, flags: DIFlagArtificial | DIFlagObjectPointer)
!186 = !DILocation(line: 0, scope: !184)
!187 = !DILocalVariable(name: "value", arg: 2, scope: !184, file: !4, line: 7, type: !13)
!188 = !DILocation(line: 7, column: 14, scope: !184)
!189 = !DILocation(line: 7, column: 51, scope: !184)
!190 = !DILocation(line: 7, column: 59, scope: !184)
!191 = !DILocation(line: 7, column: 30, scope: !184)
!192 = !DILocation(line: 7, column: 23, scope: !184)
