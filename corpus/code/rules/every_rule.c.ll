; ModuleID = '-'
source_filename = "-"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

%union.pthread_mutex_t = type { %struct.__pthread_mutex_s }
%struct.__pthread_mutex_s = type { i32, i32, i32, i32, i32, i16, i16, %struct.__pthread_internal_list }
%struct.__pthread_internal_list = type { %struct.__pthread_internal_list*, %struct.__pthread_internal_list* }
%struct.ring = type { i32, i32, i32, i32 }
%struct.ucontext_t = type { i64, %struct.ucontext_t*, %struct.stack_t, %struct.mcontext_t, %struct.__sigset_t, %struct._libc_fpstate, [4 x i64] }
%struct.stack_t = type { i8*, i32, i64 }
%struct.mcontext_t = type { [23 x i64], %struct._libc_fpstate*, [8 x i64] }
%struct.__sigset_t = type { [16 x i64] }
%struct._libc_fpstate = type { i16, i16, i16, i16, i64, i64, i32, i32, [8 x %struct._libc_fpxreg], [16 x %struct._libc_xmmreg], [24 x i32] }
%struct._libc_fpxreg = type { [4 x i16], i16, [3 x i16] }
%struct._libc_xmmreg = type { [4 x i32] }

@x = internal global i32 0, align 4, !dbg !0
@y = internal global i32 0, align 4, !dbg !26
@far = internal global i32 0, align 4, !dbg !22
@near = internal global i32 0, align 4, !dbg !16
@differs = internal global i32 0, align 4, !dbg !24
@unread = internal global i32 0, align 4, !dbg !28
@constant = internal global i32 0, align 4, !dbg !30
@owned = internal global i32 0, align 4, !dbg !32
@lock = internal global %union.pthread_mutex_t zeroinitializer, align 8, !dbg !44
@locked = internal global i32 0, align 4, !dbg !34
@foreign_sink = internal global i32 0, align 4, !dbg !38
@foreign_word = internal global i32 0, align 4, !dbg !36
@exported = dso_local global i32 0, align 4, !dbg !40
@same = internal global i32 0, align 4, !dbg !42

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @left(i32 noundef %0) #0 !dbg !84 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !88, metadata !DIExpression()), !dbg !89
  %5 = load i32, i32* %2, align 4, !dbg !90
  store i32 %5, i32* %3, align 4, !dbg !90
  %6 = load i32, i32* %3, align 4, !dbg !90
  store atomic i32 %6, i32* @x release, align 4, !dbg !90
  %7 = load i32, i32* %2, align 4, !dbg !91
  call void @passes(i32 noundef %7), !dbg !92
  %8 = load atomic i32, i32* @y acquire, align 4, !dbg !93
  store i32 %8, i32* %4, align 4, !dbg !93
  %9 = load i32, i32* %4, align 4, !dbg !93
  ret i32 %9, !dbg !94
}

; Function Attrs: nofree nosync nounwind readnone speculatable willreturn
declare void @llvm.dbg.declare(metadata, metadata, metadata) #1

; Function Attrs: noinline nounwind optnone uwtable
define internal void @passes(i32 noundef %0) #0 !dbg !95 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !98, metadata !DIExpression()), !dbg !99
  %4 = load i32, i32* %2, align 4, !dbg !100
  %5 = icmp ne i32 %4, 0, !dbg !100
  br i1 %5, label %6, label %9, !dbg !102

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !103
  %8 = sub nsw i32 %7, 1, !dbg !104
  call void @passes(i32 noundef %8), !dbg !105
  br label %11, !dbg !105

9:                                                ; preds = %1
  store i32 1, i32* %3, align 4, !dbg !106
  %10 = load i32, i32* %3, align 4, !dbg !106
  store atomic i32 %10, i32* @same release, align 4, !dbg !106
  br label %11

11:                                               ; preds = %9, %6
  ret void, !dbg !107
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @across(i32 noundef %0) #0 !dbg !108 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !109, metadata !DIExpression()), !dbg !110
  %3 = load i32, i32* %2, align 4, !dbg !111
  call void @large_stores(i32 noundef %3), !dbg !112
  call void @large_passes(), !dbg !113
  %4 = call i32 @large_calls(), !dbg !114
  ret i32 %4, !dbg !115
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @large_stores(i32 noundef %0) #0 !dbg !116 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  %7 = alloca i32, align 4
  %8 = alloca i32, align 4
  %9 = alloca i32, align 4
  %10 = alloca i32, align 4
  %11 = alloca i32, align 4
  %12 = alloca i32, align 4
  %13 = alloca i32, align 4
  %14 = alloca i32, align 4
  %15 = alloca i32, align 4
  %16 = alloca i32, align 4
  %17 = alloca i32, align 4
  %18 = alloca i32, align 4
  %19 = alloca i32, align 4
  %20 = alloca i32, align 4
  %21 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !117, metadata !DIExpression()), !dbg !118
  store i32 0, i32* %3, align 4, !dbg !119
  %22 = load i32, i32* %3, align 4, !dbg !119
  store atomic i32 %22, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %4, align 4, !dbg !119
  %23 = load i32, i32* %4, align 4, !dbg !119
  store atomic i32 %23, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %5, align 4, !dbg !119
  %24 = load i32, i32* %5, align 4, !dbg !119
  store atomic i32 %24, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %6, align 4, !dbg !119
  %25 = load i32, i32* %6, align 4, !dbg !119
  store atomic i32 %25, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %7, align 4, !dbg !119
  %26 = load i32, i32* %7, align 4, !dbg !119
  store atomic i32 %26, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %8, align 4, !dbg !119
  %27 = load i32, i32* %8, align 4, !dbg !119
  store atomic i32 %27, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %9, align 4, !dbg !119
  %28 = load i32, i32* %9, align 4, !dbg !119
  store atomic i32 %28, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %10, align 4, !dbg !119
  %29 = load i32, i32* %10, align 4, !dbg !119
  store atomic i32 %29, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %11, align 4, !dbg !119
  %30 = load i32, i32* %11, align 4, !dbg !119
  store atomic i32 %30, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %12, align 4, !dbg !119
  %31 = load i32, i32* %12, align 4, !dbg !119
  store atomic i32 %31, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %13, align 4, !dbg !119
  %32 = load i32, i32* %13, align 4, !dbg !119
  store atomic i32 %32, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %14, align 4, !dbg !119
  %33 = load i32, i32* %14, align 4, !dbg !119
  store atomic i32 %33, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %15, align 4, !dbg !119
  %34 = load i32, i32* %15, align 4, !dbg !119
  store atomic i32 %34, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %16, align 4, !dbg !119
  %35 = load i32, i32* %16, align 4, !dbg !119
  store atomic i32 %35, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %17, align 4, !dbg !119
  %36 = load i32, i32* %17, align 4, !dbg !119
  store atomic i32 %36, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %18, align 4, !dbg !119
  %37 = load i32, i32* %18, align 4, !dbg !119
  store atomic i32 %37, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %19, align 4, !dbg !119
  %38 = load i32, i32* %19, align 4, !dbg !119
  store atomic i32 %38, i32* @unread release, align 4, !dbg !119
  store i32 0, i32* %20, align 4, !dbg !119
  %39 = load i32, i32* %20, align 4, !dbg !119
  store atomic i32 %39, i32* @unread release, align 4, !dbg !119
  %40 = load i32, i32* %2, align 4, !dbg !120
  store i32 %40, i32* %21, align 4, !dbg !120
  %41 = load i32, i32* %21, align 4, !dbg !120
  store atomic i32 %41, i32* @near release, align 4, !dbg !120
  ret void, !dbg !121
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @large_passes() #0 !dbg !122 {
  %1 = alloca i32, align 4
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  %7 = alloca i32, align 4
  %8 = alloca i32, align 4
  %9 = alloca i32, align 4
  %10 = alloca i32, align 4
  %11 = alloca i32, align 4
  %12 = alloca i32, align 4
  %13 = alloca i32, align 4
  %14 = alloca i32, align 4
  %15 = alloca i32, align 4
  %16 = alloca i32, align 4
  %17 = alloca i32, align 4
  %18 = alloca i32, align 4
  store i32 0, i32* %1, align 4, !dbg !125
  %19 = load i32, i32* %1, align 4, !dbg !125
  store atomic i32 %19, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %2, align 4, !dbg !125
  %20 = load i32, i32* %2, align 4, !dbg !125
  store atomic i32 %20, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %3, align 4, !dbg !125
  %21 = load i32, i32* %3, align 4, !dbg !125
  store atomic i32 %21, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %4, align 4, !dbg !125
  %22 = load i32, i32* %4, align 4, !dbg !125
  store atomic i32 %22, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %5, align 4, !dbg !125
  %23 = load i32, i32* %5, align 4, !dbg !125
  store atomic i32 %23, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %6, align 4, !dbg !125
  %24 = load i32, i32* %6, align 4, !dbg !125
  store atomic i32 %24, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %7, align 4, !dbg !125
  %25 = load i32, i32* %7, align 4, !dbg !125
  store atomic i32 %25, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %8, align 4, !dbg !125
  %26 = load i32, i32* %8, align 4, !dbg !125
  store atomic i32 %26, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %9, align 4, !dbg !125
  %27 = load i32, i32* %9, align 4, !dbg !125
  store atomic i32 %27, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %10, align 4, !dbg !125
  %28 = load i32, i32* %10, align 4, !dbg !125
  store atomic i32 %28, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %11, align 4, !dbg !125
  %29 = load i32, i32* %11, align 4, !dbg !125
  store atomic i32 %29, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %12, align 4, !dbg !125
  %30 = load i32, i32* %12, align 4, !dbg !125
  store atomic i32 %30, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %13, align 4, !dbg !125
  %31 = load i32, i32* %13, align 4, !dbg !125
  store atomic i32 %31, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %14, align 4, !dbg !125
  %32 = load i32, i32* %14, align 4, !dbg !125
  store atomic i32 %32, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %15, align 4, !dbg !125
  %33 = load i32, i32* %15, align 4, !dbg !125
  store atomic i32 %33, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %16, align 4, !dbg !125
  %34 = load i32, i32* %16, align 4, !dbg !125
  store atomic i32 %34, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %17, align 4, !dbg !125
  %35 = load i32, i32* %17, align 4, !dbg !125
  store atomic i32 %35, i32* @unread release, align 4, !dbg !125
  store i32 0, i32* %18, align 4, !dbg !125
  %36 = load i32, i32* %18, align 4, !dbg !125
  store atomic i32 %36, i32* @unread release, align 4, !dbg !125
  ret void, !dbg !126
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @large_calls() #0 !dbg !127 {
  %1 = alloca i32, align 4
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  %7 = alloca i32, align 4
  %8 = alloca i32, align 4
  %9 = alloca i32, align 4
  %10 = alloca i32, align 4
  %11 = alloca i32, align 4
  %12 = alloca i32, align 4
  %13 = alloca i32, align 4
  %14 = alloca i32, align 4
  %15 = alloca i32, align 4
  %16 = alloca i32, align 4
  %17 = alloca i32, align 4
  %18 = alloca i32, align 4
  store i32 0, i32* %1, align 4, !dbg !130
  %19 = load i32, i32* %1, align 4, !dbg !130
  store atomic i32 %19, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %2, align 4, !dbg !130
  %20 = load i32, i32* %2, align 4, !dbg !130
  store atomic i32 %20, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %3, align 4, !dbg !130
  %21 = load i32, i32* %3, align 4, !dbg !130
  store atomic i32 %21, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %4, align 4, !dbg !130
  %22 = load i32, i32* %4, align 4, !dbg !130
  store atomic i32 %22, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %5, align 4, !dbg !130
  %23 = load i32, i32* %5, align 4, !dbg !130
  store atomic i32 %23, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %6, align 4, !dbg !130
  %24 = load i32, i32* %6, align 4, !dbg !130
  store atomic i32 %24, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %7, align 4, !dbg !130
  %25 = load i32, i32* %7, align 4, !dbg !130
  store atomic i32 %25, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %8, align 4, !dbg !130
  %26 = load i32, i32* %8, align 4, !dbg !130
  store atomic i32 %26, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %9, align 4, !dbg !130
  %27 = load i32, i32* %9, align 4, !dbg !130
  store atomic i32 %27, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %10, align 4, !dbg !130
  %28 = load i32, i32* %10, align 4, !dbg !130
  store atomic i32 %28, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %11, align 4, !dbg !130
  %29 = load i32, i32* %11, align 4, !dbg !130
  store atomic i32 %29, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %12, align 4, !dbg !130
  %30 = load i32, i32* %12, align 4, !dbg !130
  store atomic i32 %30, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %13, align 4, !dbg !130
  %31 = load i32, i32* %13, align 4, !dbg !130
  store atomic i32 %31, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %14, align 4, !dbg !130
  %32 = load i32, i32* %14, align 4, !dbg !130
  store atomic i32 %32, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %15, align 4, !dbg !130
  %33 = load i32, i32* %15, align 4, !dbg !130
  store atomic i32 %33, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %16, align 4, !dbg !130
  %34 = load i32, i32* %16, align 4, !dbg !130
  store atomic i32 %34, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %17, align 4, !dbg !130
  %35 = load i32, i32* %17, align 4, !dbg !130
  store atomic i32 %35, i32* @unread release, align 4, !dbg !130
  store i32 0, i32* %18, align 4, !dbg !130
  %36 = load i32, i32* %18, align 4, !dbg !130
  store atomic i32 %36, i32* @unread release, align 4, !dbg !130
  %37 = call i32 @large_loads(), !dbg !131
  ret i32 %37, !dbg !132
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @opens_below() #0 !dbg !133 {
  %1 = call i32 @large_calls(), !dbg !134
  ret i32 %1, !dbg !135
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @reverse(i32 noundef %0) #0 !dbg !136 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !137, metadata !DIExpression()), !dbg !138
  %5 = load i32, i32* %2, align 4, !dbg !139
  store i32 %5, i32* %3, align 4, !dbg !139
  %6 = load i32, i32* %3, align 4, !dbg !139
  store atomic i32 %6, i32* @far seq_cst, align 4, !dbg !139
  %7 = load atomic i32, i32* @near acquire, align 4, !dbg !140
  store i32 %7, i32* %4, align 4, !dbg !140
  %8 = load i32, i32* %4, align 4, !dbg !140
  ret i32 %8, !dbg !141
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @one() #0 !dbg !142 {
  %1 = alloca i32, align 4
  store i32 1, i32* %1, align 4, !dbg !143
  %2 = load i32, i32* %1, align 4, !dbg !143
  store atomic i32 %2, i32* @differs release, align 4, !dbg !143
  ret void, !dbg !144
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @two() #0 !dbg !145 {
  %1 = alloca i32, align 4
  store i32 2, i32* %1, align 4, !dbg !146
  %2 = load i32, i32* %1, align 4, !dbg !146
  store atomic i32 %2, i32* @differs release, align 4, !dbg !146
  ret void, !dbg !147
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @right(i32 noundef %0) #0 !dbg !148 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !149, metadata !DIExpression()), !dbg !150
  %5 = load i32, i32* %2, align 4, !dbg !151
  store i32 %5, i32* %3, align 4, !dbg !151
  %6 = load i32, i32* %3, align 4, !dbg !151
  store atomic i32 %6, i32* @y seq_cst, align 4, !dbg !151
  %7 = load atomic i32, i32* @x acquire, align 4, !dbg !152
  store i32 %7, i32* %4, align 4, !dbg !152
  %8 = load i32, i32* %4, align 4, !dbg !152
  ret i32 %8, !dbg !153
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @fenced(i32 noundef %0) #0 !dbg !154 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !155, metadata !DIExpression()), !dbg !156
  %5 = load i32, i32* %2, align 4, !dbg !157
  store i32 %5, i32* %3, align 4, !dbg !157
  %6 = load i32, i32* %3, align 4, !dbg !157
  store atomic i32 %6, i32* @y release, align 4, !dbg !157
  %7 = load i32, i32* %2, align 4, !dbg !158
  call void @fences(i32 noundef %7), !dbg !159
  %8 = load atomic i32, i32* @x acquire, align 4, !dbg !160
  store i32 %8, i32* %4, align 4, !dbg !160
  %9 = load i32, i32* %4, align 4, !dbg !160
  ret i32 %9, !dbg !161
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @fences(i32 noundef %0) #0 !dbg !162 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !163, metadata !DIExpression()), !dbg !164
  %3 = load i32, i32* %2, align 4, !dbg !165
  %4 = icmp ne i32 %3, 0, !dbg !165
  br i1 %4, label %5, label %8, !dbg !167

5:                                                ; preds = %1
  %6 = load i32, i32* %2, align 4, !dbg !168
  %7 = sub nsw i32 %6, 1, !dbg !169
  call void @fences(i32 noundef %7), !dbg !170
  br label %9, !dbg !170

8:                                                ; preds = %1
  fence seq_cst, !dbg !171
  br label %9

9:                                                ; preds = %8, %5
  ret void, !dbg !172
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @up_and_down(i32 noundef %0) #0 !dbg !173 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !174, metadata !DIExpression()), !dbg !175
  %3 = load i32, i32* %2, align 4, !dbg !176
  call void @stores(i32 noundef %3), !dbg !177
  %4 = load i32, i32* %2, align 4, !dbg !178
  %5 = call i32 @loads_deeper(i32 noundef %4), !dbg !179
  ret i32 %5, !dbg !180
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @stores(i32 noundef %0) #0 !dbg !181 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !182, metadata !DIExpression()), !dbg !183
  %4 = load i32, i32* %2, align 4, !dbg !184
  %5 = icmp ne i32 %4, 0, !dbg !184
  br i1 %5, label %6, label %9, !dbg !186

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !187
  %8 = sub nsw i32 %7, 1, !dbg !188
  call void @stores(i32 noundef %8), !dbg !189
  br label %12, !dbg !189

9:                                                ; preds = %1
  %10 = load i32, i32* %2, align 4, !dbg !190
  store i32 %10, i32* %3, align 4, !dbg !190
  %11 = load i32, i32* %3, align 4, !dbg !190
  store atomic i32 %11, i32* @x release, align 4, !dbg !190
  br label %12

12:                                               ; preds = %9, %6
  ret void, !dbg !191
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @loads_deeper(i32 noundef %0) #0 !dbg !192 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !193, metadata !DIExpression()), !dbg !194
  %3 = load i32, i32* %2, align 4, !dbg !195
  %4 = icmp sgt i32 %3, 9, !dbg !196
  br i1 %4, label %5, label %9, !dbg !195

5:                                                ; preds = %1
  %6 = load i32, i32* %2, align 4, !dbg !197
  %7 = sub nsw i32 %6, 1, !dbg !198
  %8 = call i32 @loads_deeper(i32 noundef %7), !dbg !199
  br label %12, !dbg !195

9:                                                ; preds = %1
  %10 = load i32, i32* %2, align 4, !dbg !200
  %11 = call i32 @loads(i32 noundef %10), !dbg !201
  br label %12, !dbg !195

12:                                               ; preds = %9, %5
  %13 = phi i32 [ %8, %5 ], [ %11, %9 ], !dbg !195
  ret i32 %13, !dbg !202
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @fenced_below(i32 noundef %0) #0 !dbg !203 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !204, metadata !DIExpression()), !dbg !205
  %4 = load i32, i32* %2, align 4, !dbg !206
  store i32 %4, i32* %3, align 4, !dbg !206
  %5 = load i32, i32* %3, align 4, !dbg !206
  store atomic i32 %5, i32* @x release, align 4, !dbg !206
  %6 = load i32, i32* %2, align 4, !dbg !207
  %7 = call i32 @loads_late(i32 noundef %6), !dbg !208
  ret i32 %7, !dbg !209
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @loads_late(i32 noundef %0) #0 !dbg !210 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !211, metadata !DIExpression()), !dbg !212
  %4 = load i32, i32* %2, align 4, !dbg !213
  %5 = icmp ne i32 %4, 0, !dbg !213
  br i1 %5, label %6, label %10, !dbg !213

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !214
  %8 = sub nsw i32 %7, 1, !dbg !215
  %9 = call i32 @loads_late(i32 noundef %8), !dbg !216
  br label %14, !dbg !213

10:                                               ; preds = %1
  %11 = load i32, i32* %2, align 4, !dbg !217
  call void @fences(i32 noundef %11), !dbg !218
  %12 = load atomic i32, i32* @y acquire, align 4, !dbg !219
  store i32 %12, i32* %3, align 4, !dbg !219
  %13 = load i32, i32* %3, align 4, !dbg !219
  br label %14, !dbg !213

14:                                               ; preds = %10, %6
  %15 = phi i32 [ %9, %6 ], [ %13, %10 ], !dbg !213
  ret i32 %15, !dbg !220
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @fenced_further_below(i32 noundef %0) #0 !dbg !221 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !222, metadata !DIExpression()), !dbg !223
  %4 = load i32, i32* %2, align 4, !dbg !224
  store i32 %4, i32* %3, align 4, !dbg !224
  %5 = load i32, i32* %3, align 4, !dbg !224
  store atomic i32 %5, i32* @y release, align 4, !dbg !224
  %6 = load i32, i32* %2, align 4, !dbg !225
  %7 = call i32 @calls_late(i32 noundef %6), !dbg !226
  ret i32 %7, !dbg !227
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @calls_late(i32 noundef %0) #0 !dbg !228 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !229, metadata !DIExpression()), !dbg !230
  %3 = load i32, i32* %2, align 4, !dbg !231
  %4 = icmp sgt i32 %3, 9, !dbg !232
  br i1 %4, label %5, label %9, !dbg !231

5:                                                ; preds = %1
  %6 = load i32, i32* %2, align 4, !dbg !233
  %7 = sub nsw i32 %6, 1, !dbg !234
  %8 = call i32 @calls_late(i32 noundef %7), !dbg !235
  br label %13, !dbg !231

9:                                                ; preds = %1
  %10 = load i32, i32* %2, align 4, !dbg !236
  call void @fences(i32 noundef %10), !dbg !237
  %11 = load i32, i32* %2, align 4, !dbg !238
  %12 = call i32 @only_late(i32 noundef %11), !dbg !239
  br label %13, !dbg !231

13:                                               ; preds = %9, %5
  %14 = phi i32 [ %8, %5 ], [ %12, %9 ], !dbg !231
  ret i32 %14, !dbg !240
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @recursions(i32 noundef %0) #0 !dbg !241 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !242, metadata !DIExpression()), !dbg !243
  %3 = load i32, i32* %2, align 4, !dbg !244
  %4 = call i32 @after_recursion(i32 noundef %3), !dbg !245
  %5 = load i32, i32* %2, align 4, !dbg !246
  %6 = call i32 @fenced_recursion(i32 noundef %5), !dbg !247
  %7 = add nsw i32 %4, %6, !dbg !248
  %8 = load i32, i32* %2, align 4, !dbg !249
  %9 = call i32 @late_recursion(i32 noundef %8), !dbg !250
  %10 = add nsw i32 %7, %9, !dbg !251
  ret i32 %10, !dbg !252
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @after_recursion(i32 noundef %0) #0 !dbg !253 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !254, metadata !DIExpression()), !dbg !255
  %4 = load i32, i32* %2, align 4, !dbg !256
  %5 = icmp ne i32 %4, 0, !dbg !256
  br i1 %5, label %6, label %13, !dbg !256

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !257
  %8 = sub nsw i32 %7, 1, !dbg !258
  %9 = call i32 @after_recursion(i32 noundef %8), !dbg !259
  %10 = load atomic i32, i32* @y acquire, align 4, !dbg !260
  store i32 %10, i32* %3, align 4, !dbg !260
  %11 = load i32, i32* %3, align 4, !dbg !260
  %12 = add nsw i32 %9, %11, !dbg !261
  br label %14, !dbg !256

13:                                               ; preds = %1
  br label %14, !dbg !256

14:                                               ; preds = %13, %6
  %15 = phi i32 [ %12, %6 ], [ 0, %13 ], !dbg !256
  ret i32 %15, !dbg !262
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @fenced_recursion(i32 noundef %0) #0 !dbg !263 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %3, align 4
  call void @llvm.dbg.declare(metadata i32* %3, metadata !264, metadata !DIExpression()), !dbg !265
  %5 = load i32, i32* %3, align 4, !dbg !266
  %6 = icmp ne i32 %5, 0, !dbg !266
  br i1 %6, label %7, label %14, !dbg !268

7:                                                ; preds = %1
  %8 = load i32, i32* %3, align 4, !dbg !269
  %9 = sub nsw i32 %8, 1, !dbg !270
  %10 = call i32 @fenced_recursion(i32 noundef %9), !dbg !271
  %11 = load atomic i32, i32* @y acquire, align 4, !dbg !272
  store i32 %11, i32* %4, align 4, !dbg !272
  %12 = load i32, i32* %4, align 4, !dbg !272
  %13 = add nsw i32 %10, %12, !dbg !273
  store i32 %13, i32* %2, align 4, !dbg !274
  br label %16, !dbg !274

14:                                               ; preds = %1
  %15 = load i32, i32* %3, align 4, !dbg !275
  call void @fences(i32 noundef %15), !dbg !276
  store i32 0, i32* %2, align 4, !dbg !277
  br label %16, !dbg !277

16:                                               ; preds = %14, %7
  %17 = load i32, i32* %2, align 4, !dbg !278
  ret i32 %17, !dbg !278
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @late_recursion(i32 noundef %0) #0 !dbg !279 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %3, align 4
  call void @llvm.dbg.declare(metadata i32* %3, metadata !280, metadata !DIExpression()), !dbg !281
  %5 = load i32, i32* %3, align 4, !dbg !282
  %6 = icmp ne i32 %5, 0, !dbg !282
  br i1 %6, label %7, label %15, !dbg !284

7:                                                ; preds = %1
  %8 = load i32, i32* %3, align 4, !dbg !285
  call void @fences(i32 noundef %8), !dbg !286
  %9 = load i32, i32* %3, align 4, !dbg !287
  %10 = sub nsw i32 %9, 1, !dbg !288
  %11 = call i32 @late_recursion(i32 noundef %10), !dbg !289
  %12 = load atomic i32, i32* @y acquire, align 4, !dbg !290
  store i32 %12, i32* %4, align 4, !dbg !290
  %13 = load i32, i32* %4, align 4, !dbg !290
  %14 = add nsw i32 %11, %13, !dbg !291
  store i32 %14, i32* %2, align 4, !dbg !292
  br label %16, !dbg !292

15:                                               ; preds = %1
  store i32 0, i32* %2, align 4, !dbg !293
  br label %16, !dbg !293

16:                                               ; preds = %15, %7
  %17 = load i32, i32* %2, align 4, !dbg !294
  ret i32 %17, !dbg !294
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @forwarded(%struct.ring* noundef %0, i32 noundef %1) #0 !dbg !295 {
  %3 = alloca %struct.ring*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  store %struct.ring* %0, %struct.ring** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ring** %3, metadata !305, metadata !DIExpression()), !dbg !306
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !307, metadata !DIExpression()), !dbg !308
  %7 = load %struct.ring*, %struct.ring** %3, align 8, !dbg !309
  %8 = getelementptr inbounds %struct.ring, %struct.ring* %7, i32 0, i32 0, !dbg !309
  %9 = load i32, i32* %4, align 4, !dbg !309
  store i32 %9, i32* %5, align 4, !dbg !309
  %10 = load i32, i32* %5, align 4, !dbg !309
  store atomic i32 %10, i32* %8 release, align 4, !dbg !309
  %11 = load %struct.ring*, %struct.ring** %3, align 8, !dbg !310
  %12 = getelementptr inbounds %struct.ring, %struct.ring* %11, i32 0, i32 0, !dbg !310
  %13 = load atomic i32, i32* %12 acquire, align 4, !dbg !310
  store i32 %13, i32* %6, align 4, !dbg !310
  %14 = load i32, i32* %6, align 4, !dbg !310
  ret i32 %14, !dbg !311
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @forwarded_global(i32 noundef %0) #0 !dbg !312 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !313, metadata !DIExpression()), !dbg !314
  %4 = load i32, i32* %2, align 4, !dbg !315
  store i32 %4, i32* %3, align 4, !dbg !315
  %5 = load i32, i32* %3, align 4, !dbg !315
  store atomic i32 %5, i32* @y release, align 4, !dbg !315
  %6 = load i32, i32* %2, align 4, !dbg !316
  %7 = call i32 @loads(i32 noundef %6), !dbg !317
  ret i32 %7, !dbg !318
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @loads(i32 noundef %0) #0 !dbg !319 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !320, metadata !DIExpression()), !dbg !321
  %4 = load i32, i32* %2, align 4, !dbg !322
  %5 = icmp ne i32 %4, 0, !dbg !322
  br i1 %5, label %6, label %10, !dbg !322

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !323
  %8 = sub nsw i32 %7, 1, !dbg !324
  %9 = call i32 @loads(i32 noundef %8), !dbg !325
  br label %13, !dbg !322

10:                                               ; preds = %1
  %11 = load atomic i32, i32* @y acquire, align 4, !dbg !326
  store i32 %11, i32* %3, align 4, !dbg !326
  %12 = load i32, i32* %3, align 4, !dbg !326
  br label %13, !dbg !322

13:                                               ; preds = %10, %6
  %14 = phi i32 [ %9, %6 ], [ %12, %10 ], !dbg !322
  ret i32 %14, !dbg !327
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @to_peer(%struct.ring* noundef %0, i32 noundef %1) #0 !dbg !328 {
  %3 = alloca %struct.ring*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  store %struct.ring* %0, %struct.ring** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ring** %3, metadata !329, metadata !DIExpression()), !dbg !330
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !331, metadata !DIExpression()), !dbg !332
  %7 = load %struct.ring*, %struct.ring** %3, align 8, !dbg !333
  %8 = getelementptr inbounds %struct.ring, %struct.ring* %7, i32 0, i32 1, !dbg !333
  %9 = load i32, i32* %4, align 4, !dbg !333
  store i32 %9, i32* %5, align 4, !dbg !333
  %10 = load i32, i32* %5, align 4, !dbg !333
  store atomic i32 %10, i32* %8 release, align 4, !dbg !333
  %11 = load %struct.ring*, %struct.ring** %3, align 8, !dbg !334
  %12 = getelementptr inbounds %struct.ring, %struct.ring* %11, i32 0, i32 2, !dbg !334
  %13 = load atomic i32, i32* %12 acquire, align 4, !dbg !334
  store i32 %13, i32* %6, align 4, !dbg !334
  %14 = load i32, i32* %6, align 4, !dbg !334
  ret i32 %14, !dbg !335
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @unobserved(%struct.ring* noundef %0) #0 !dbg !336 {
  %2 = alloca %struct.ring*, align 8
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store %struct.ring* %0, %struct.ring** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.ring** %2, metadata !339, metadata !DIExpression()), !dbg !340
  %6 = load %struct.ring*, %struct.ring** %2, align 8, !dbg !341
  %7 = getelementptr inbounds %struct.ring, %struct.ring* %6, i32 0, i32 3, !dbg !341
  store i32 1, i32* %3, align 4, !dbg !341
  %8 = load i32, i32* %3, align 4, !dbg !341
  store atomic i32 %8, i32* %7 release, align 4, !dbg !341
  %9 = load atomic i32, i32* @y acquire, align 4, !dbg !342
  store i32 %9, i32* %4, align 4, !dbg !342
  %10 = load i32, i32* %4, align 4, !dbg !342
  %11 = load %struct.ring*, %struct.ring** %2, align 8, !dbg !343
  %12 = getelementptr inbounds %struct.ring, %struct.ring* %11, i32 0, i32 2, !dbg !343
  %13 = load atomic i32, i32* %12 acquire, align 4, !dbg !343
  store i32 %13, i32* %5, align 4, !dbg !343
  %14 = load i32, i32* %5, align 4, !dbg !343
  %15 = add nsw i32 %10, %14, !dbg !344
  ret i32 %15, !dbg !345
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @alone(i32 noundef %0) #0 !dbg !346 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !347, metadata !DIExpression()), !dbg !348
  %5 = load i32, i32* %2, align 4, !dbg !349
  store i32 %5, i32* %3, align 4, !dbg !349
  %6 = load i32, i32* %3, align 4, !dbg !349
  store atomic i32 %6, i32* @unread release, align 4, !dbg !349
  %7 = load atomic i32, i32* @constant acquire, align 4, !dbg !350
  store i32 %7, i32* %4, align 4, !dbg !350
  %8 = load i32, i32* %4, align 4, !dbg !350
  ret i32 %8, !dbg !351
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @owner_step(i32 noundef %0) #0 !dbg !352 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !353, metadata !DIExpression()), !dbg !354
  %6 = load i32, i32* %2, align 4, !dbg !355
  store i32 %6, i32* %3, align 4, !dbg !355
  %7 = load i32, i32* %3, align 4, !dbg !355
  store atomic i32 %7, i32* @owned release, align 4, !dbg !355
  %8 = load atomic i32, i32* @y acquire, align 4, !dbg !356
  store i32 %8, i32* %4, align 4, !dbg !356
  %9 = load i32, i32* %4, align 4, !dbg !356
  %10 = load atomic i32, i32* @owned acquire, align 4, !dbg !357
  store i32 %10, i32* %5, align 4, !dbg !357
  %11 = load i32, i32* %5, align 4, !dbg !357
  %12 = add nsw i32 %9, %11, !dbg !358
  ret i32 %12, !dbg !359
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @under_lock(i32 noundef %0) #0 !dbg !360 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !361, metadata !DIExpression()), !dbg !362
  %6 = call i32 @pthread_mutex_lock(%union.pthread_mutex_t* noundef @lock) #4, !dbg !363
  %7 = load i32, i32* %2, align 4, !dbg !364
  store i32 %7, i32* %3, align 4, !dbg !364
  %8 = load i32, i32* %3, align 4, !dbg !364
  store atomic i32 %8, i32* @locked release, align 4, !dbg !364
  %9 = load atomic i32, i32* @y acquire, align 4, !dbg !365
  store i32 %9, i32* %4, align 4, !dbg !365
  %10 = load i32, i32* %4, align 4, !dbg !365
  %11 = load atomic i32, i32* @locked acquire, align 4, !dbg !366
  store i32 %11, i32* %5, align 4, !dbg !366
  %12 = load i32, i32* %5, align 4, !dbg !366
  %13 = add nsw i32 %10, %12, !dbg !367
  store i32 %13, i32* %2, align 4, !dbg !368
  %14 = call i32 @pthread_mutex_unlock(%union.pthread_mutex_t* noundef @lock) #4, !dbg !369
  %15 = load i32, i32* %2, align 4, !dbg !370
  ret i32 %15, !dbg !371
}

; Function Attrs: nounwind
declare i32 @pthread_mutex_lock(%union.pthread_mutex_t* noundef) #2

; Function Attrs: nounwind
declare i32 @pthread_mutex_unlock(%union.pthread_mutex_t* noundef) #2

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @by_contract() #0 !dbg !372 {
  %1 = alloca i32, align 4
  %2 = alloca i32, align 4
  store i32 1, i32* %1, align 4, !dbg !373
  %3 = load i32, i32* %1, align 4, !dbg !373
  store atomic i32 %3, i32* @foreign_sink release, align 4, !dbg !373
  %4 = load atomic i32, i32* @foreign_word acquire, align 4, !dbg !374
  store i32 %4, i32* %2, align 4, !dbg !374
  %5 = load i32, i32* %2, align 4, !dbg !374
  ret i32 %5, !dbg !375
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @guessed(i32 noundef %0) #0 !dbg !376 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !377, metadata !DIExpression()), !dbg !378
  %5 = load i32, i32* %2, align 4, !dbg !379
  store i32 %5, i32* %3, align 4, !dbg !379
  %6 = load i32, i32* %3, align 4, !dbg !379
  store atomic i32 %6, i32* @exported release, align 4, !dbg !379
  call void @outside(), !dbg !380
  call void @outside(), !dbg !381
  %7 = load atomic i32, i32* @exported acquire, align 4, !dbg !382
  store i32 %7, i32* %4, align 4, !dbg !382
  %8 = load i32, i32* %4, align 4, !dbg !382
  ret i32 %8, !dbg !383
}

declare void @outside() #3

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @only_guessed() #0 !dbg !384 {
  call void @outside(), !dbg !385
  ret void, !dbg !386
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @doubted(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !387 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !481, metadata !DIExpression()), !dbg !482
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !483, metadata !DIExpression()), !dbg !484
  %6 = load i32, i32* %4, align 4, !dbg !485
  store i32 %6, i32* %5, align 4, !dbg !485
  %7 = load i32, i32* %5, align 4, !dbg !485
  store atomic i32 %7, i32* @x release, align 4, !dbg !485
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !486
  %9 = call i32 @setcontext(%struct.ucontext_t* noundef %8) #4, !dbg !487
  ret void, !dbg !488
}

; Function Attrs: nounwind
declare i32 @setcontext(%struct.ucontext_t* noundef) #2

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @doubted_below(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !489 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !490, metadata !DIExpression()), !dbg !491
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !492, metadata !DIExpression()), !dbg !493
  %6 = load i32, i32* %4, align 4, !dbg !494
  store i32 %6, i32* %5, align 4, !dbg !494
  %7 = load i32, i32* %5, align 4, !dbg !494
  store atomic i32 %7, i32* @x release, align 4, !dbg !494
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !495
  %9 = load i32, i32* %4, align 4, !dbg !496
  call void @switches(%struct.ucontext_t* noundef %8, i32 noundef %9), !dbg !497
  ret void, !dbg !498
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @switches(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !499 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !500, metadata !DIExpression()), !dbg !501
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !502, metadata !DIExpression()), !dbg !503
  %5 = load i32, i32* %4, align 4, !dbg !504
  %6 = icmp ne i32 %5, 0, !dbg !504
  br i1 %6, label %7, label %11, !dbg !506

7:                                                ; preds = %2
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !507
  %9 = load i32, i32* %4, align 4, !dbg !508
  %10 = sub nsw i32 %9, 1, !dbg !509
  call void @switches(%struct.ucontext_t* noundef %8, i32 noundef %10), !dbg !510
  br label %14, !dbg !510

11:                                               ; preds = %2
  %12 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !511
  %13 = call i32 @setcontext(%struct.ucontext_t* noundef %12) #4, !dbg !512
  br label %14

14:                                               ; preds = %11, %7
  ret void, !dbg !513
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @undoubted_below(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !514 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !515, metadata !DIExpression()), !dbg !516
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !517, metadata !DIExpression()), !dbg !518
  %6 = load i32, i32* %4, align 4, !dbg !519
  store i32 %6, i32* %5, align 4, !dbg !519
  %7 = load i32, i32* %5, align 4, !dbg !519
  store atomic i32 %7, i32* @x release, align 4, !dbg !519
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !520
  %9 = load i32, i32* %4, align 4, !dbg !521
  call void @switches_late(%struct.ucontext_t* noundef %8, i32 noundef %9), !dbg !522
  ret void, !dbg !523
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @switches_late(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !524 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !525, metadata !DIExpression()), !dbg !526
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !527, metadata !DIExpression()), !dbg !528
  %5 = load i32, i32* %4, align 4, !dbg !529
  %6 = icmp ne i32 %5, 0, !dbg !529
  br i1 %6, label %7, label %11, !dbg !531

7:                                                ; preds = %2
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !532
  %9 = load i32, i32* %4, align 4, !dbg !533
  %10 = sub nsw i32 %9, 1, !dbg !534
  call void @switches_late(%struct.ucontext_t* noundef %8, i32 noundef %10), !dbg !535
  br label %15, !dbg !535

11:                                               ; preds = %2
  %12 = load i32, i32* %4, align 4, !dbg !536
  call void @fences(i32 noundef %12), !dbg !537
  %13 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !538
  %14 = call i32 @setcontext(%struct.ucontext_t* noundef %13) #4, !dbg !539
  br label %15

15:                                               ; preds = %11, %7
  ret void, !dbg !540
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @undoubted(%struct.ucontext_t* noundef %0) #0 !dbg !541 {
  %2 = alloca %struct.ucontext_t*, align 8
  store %struct.ucontext_t* %0, %struct.ucontext_t** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %2, metadata !544, metadata !DIExpression()), !dbg !545
  call void @outside(), !dbg !546
  %3 = load %struct.ucontext_t*, %struct.ucontext_t** %2, align 8, !dbg !547
  %4 = call i32 @setcontext(%struct.ucontext_t* noundef %3) #4, !dbg !548
  ret void, !dbg !549
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @undoubted_guess(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !550 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !551, metadata !DIExpression()), !dbg !552
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !553, metadata !DIExpression()), !dbg !554
  call void @outside(), !dbg !555
  %5 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !556
  %6 = load i32, i32* %4, align 4, !dbg !557
  call void @switches_on_guess(%struct.ucontext_t* noundef %5, i32 noundef %6), !dbg !558
  ret void, !dbg !559
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @switches_on_guess(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !560 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !561, metadata !DIExpression()), !dbg !562
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !563, metadata !DIExpression()), !dbg !564
  %5 = load i32, i32* %4, align 4, !dbg !565
  %6 = icmp ne i32 %5, 0, !dbg !565
  br i1 %6, label %7, label %11, !dbg !567

7:                                                ; preds = %2
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !568
  %9 = load i32, i32* %4, align 4, !dbg !569
  %10 = sub nsw i32 %9, 1, !dbg !570
  call void @switches_on_guess(%struct.ucontext_t* noundef %8, i32 noundef %10), !dbg !571
  br label %14, !dbg !571

11:                                               ; preds = %2
  %12 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !572
  %13 = call i32 @setcontext(%struct.ucontext_t* noundef %12) #4, !dbg !573
  br label %14

14:                                               ; preds = %11, %7
  ret void, !dbg !574
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @large_loads() #0 !dbg !575 {
  %1 = alloca i32, align 4
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  %7 = alloca i32, align 4
  %8 = alloca i32, align 4
  %9 = alloca i32, align 4
  %10 = alloca i32, align 4
  %11 = alloca i32, align 4
  %12 = alloca i32, align 4
  %13 = alloca i32, align 4
  %14 = alloca i32, align 4
  %15 = alloca i32, align 4
  %16 = alloca i32, align 4
  %17 = alloca i32, align 4
  %18 = alloca i32, align 4
  %19 = alloca i32, align 4
  store i32 0, i32* %1, align 4, !dbg !576
  %20 = load i32, i32* %1, align 4, !dbg !576
  store atomic i32 %20, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %2, align 4, !dbg !576
  %21 = load i32, i32* %2, align 4, !dbg !576
  store atomic i32 %21, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %3, align 4, !dbg !576
  %22 = load i32, i32* %3, align 4, !dbg !576
  store atomic i32 %22, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %4, align 4, !dbg !576
  %23 = load i32, i32* %4, align 4, !dbg !576
  store atomic i32 %23, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %5, align 4, !dbg !576
  %24 = load i32, i32* %5, align 4, !dbg !576
  store atomic i32 %24, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %6, align 4, !dbg !576
  %25 = load i32, i32* %6, align 4, !dbg !576
  store atomic i32 %25, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %7, align 4, !dbg !576
  %26 = load i32, i32* %7, align 4, !dbg !576
  store atomic i32 %26, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %8, align 4, !dbg !576
  %27 = load i32, i32* %8, align 4, !dbg !576
  store atomic i32 %27, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %9, align 4, !dbg !576
  %28 = load i32, i32* %9, align 4, !dbg !576
  store atomic i32 %28, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %10, align 4, !dbg !576
  %29 = load i32, i32* %10, align 4, !dbg !576
  store atomic i32 %29, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %11, align 4, !dbg !576
  %30 = load i32, i32* %11, align 4, !dbg !576
  store atomic i32 %30, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %12, align 4, !dbg !576
  %31 = load i32, i32* %12, align 4, !dbg !576
  store atomic i32 %31, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %13, align 4, !dbg !576
  %32 = load i32, i32* %13, align 4, !dbg !576
  store atomic i32 %32, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %14, align 4, !dbg !576
  %33 = load i32, i32* %14, align 4, !dbg !576
  store atomic i32 %33, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %15, align 4, !dbg !576
  %34 = load i32, i32* %15, align 4, !dbg !576
  store atomic i32 %34, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %16, align 4, !dbg !576
  %35 = load i32, i32* %16, align 4, !dbg !576
  store atomic i32 %35, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %17, align 4, !dbg !576
  %36 = load i32, i32* %17, align 4, !dbg !576
  store atomic i32 %36, i32* @unread release, align 4, !dbg !576
  store i32 0, i32* %18, align 4, !dbg !576
  %37 = load i32, i32* %18, align 4, !dbg !576
  store atomic i32 %37, i32* @unread release, align 4, !dbg !576
  %38 = load atomic i32, i32* @far acquire, align 4, !dbg !577
  store i32 %38, i32* %19, align 4, !dbg !577
  %39 = load i32, i32* %19, align 4, !dbg !577
  ret i32 %39, !dbg !578
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @only_late(i32 noundef %0) #0 !dbg !579 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !580, metadata !DIExpression()), !dbg !581
  %4 = load i32, i32* %2, align 4, !dbg !582
  %5 = icmp ne i32 %4, 0, !dbg !582
  br i1 %5, label %6, label %10, !dbg !582

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !583
  %8 = sub nsw i32 %7, 1, !dbg !584
  %9 = call i32 @only_late(i32 noundef %8), !dbg !585
  br label %13, !dbg !582

10:                                               ; preds = %1
  %11 = load atomic i32, i32* @x acquire, align 4, !dbg !586
  store i32 %11, i32* %3, align 4, !dbg !586
  %12 = load i32, i32* %3, align 4, !dbg !586
  br label %13, !dbg !582

13:                                               ; preds = %10, %6
  %14 = phi i32 [ %9, %6 ], [ %12, %10 ], !dbg !582
  ret i32 %14, !dbg !587
}


!llvm.dbg.cu = !{!2}
!llvm.module.flags = !{!77, !78, !79, !80, !81, !82, !83}

!0 = !DIGlobalVariableExpression(var: !1, expr: !DIExpression())
!1 = distinct !DIGlobalVariable(name: "x", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!2 = distinct !DICompileUnit(language: DW_LANG_C99, file: !3, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, enums: !4, globals: !15, splitDebugInlining: false, nameTableKind: None)
!3 = !DIFile(filename: "-", directory: ".", checksumkind: CSK_MD5, checksum: "ef4dad121b09e95e4184ebc8e110279c")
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
!15 = !{!16, !22, !24, !0, !26, !28, !30, !32, !34, !36, !38, !40, !42, !44}
!16 = !DIGlobalVariableExpression(var: !17, expr: !DIExpression())
!17 = distinct !DIGlobalVariable(name: "near", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!18 = !DIFile(filename: "rules/every_rule.c", directory: ".")
!19 = !DIDerivedType(tag: DW_TAG_typedef, name: "atomic_int", file: !6, line: 92, baseType: !20)
!20 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !21)
!21 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!22 = !DIGlobalVariableExpression(var: !23, expr: !DIExpression())
!23 = distinct !DIGlobalVariable(name: "far", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!24 = !DIGlobalVariableExpression(var: !25, expr: !DIExpression())
!25 = distinct !DIGlobalVariable(name: "differs", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!26 = !DIGlobalVariableExpression(var: !27, expr: !DIExpression())
!27 = distinct !DIGlobalVariable(name: "y", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!28 = !DIGlobalVariableExpression(var: !29, expr: !DIExpression())
!29 = distinct !DIGlobalVariable(name: "unread", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!30 = !DIGlobalVariableExpression(var: !31, expr: !DIExpression())
!31 = distinct !DIGlobalVariable(name: "constant", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!32 = !DIGlobalVariableExpression(var: !33, expr: !DIExpression())
!33 = distinct !DIGlobalVariable(name: "owned", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!34 = !DIGlobalVariableExpression(var: !35, expr: !DIExpression())
!35 = distinct !DIGlobalVariable(name: "locked", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!36 = !DIGlobalVariableExpression(var: !37, expr: !DIExpression())
!37 = distinct !DIGlobalVariable(name: "foreign_word", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!38 = !DIGlobalVariableExpression(var: !39, expr: !DIExpression())
!39 = distinct !DIGlobalVariable(name: "foreign_sink", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!40 = !DIGlobalVariableExpression(var: !41, expr: !DIExpression())
!41 = distinct !DIGlobalVariable(name: "exported", scope: !2, file: !18, line: 13, type: !19, isLocal: false, isDefinition: true)
!42 = !DIGlobalVariableExpression(var: !43, expr: !DIExpression())
!43 = distinct !DIGlobalVariable(name: "same", scope: !2, file: !18, line: 11, type: !19, isLocal: true, isDefinition: true)
!44 = !DIGlobalVariableExpression(var: !45, expr: !DIExpression())
!45 = distinct !DIGlobalVariable(name: "lock", scope: !2, file: !18, line: 12, type: !46, isLocal: true, isDefinition: true)
!46 = !DIDerivedType(tag: DW_TAG_typedef, name: "pthread_mutex_t", file: !47, line: 72, baseType: !48)
!47 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/pthreadtypes.h", directory: "", checksumkind: CSK_MD5, checksum: "735e3bf264ff9d8f5d95898b1692fbdb")
!48 = distinct !DICompositeType(tag: DW_TAG_union_type, file: !47, line: 67, size: 320, elements: !49)
!49 = !{!50, !70, !75}
!50 = !DIDerivedType(tag: DW_TAG_member, name: "__data", scope: !48, file: !47, line: 69, baseType: !51, size: 320)
!51 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "__pthread_mutex_s", file: !52, line: 22, size: 320, elements: !53)
!52 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/struct_mutex.h", directory: "", checksumkind: CSK_MD5, checksum: "584baedd80e6041b81caae7f496091c0")
!53 = !{!54, !55, !56, !57, !58, !59, !61, !62}
!54 = !DIDerivedType(tag: DW_TAG_member, name: "__lock", scope: !51, file: !52, line: 24, baseType: !21, size: 32)
!55 = !DIDerivedType(tag: DW_TAG_member, name: "__count", scope: !51, file: !52, line: 25, baseType: !7, size: 32, offset: 32)
!56 = !DIDerivedType(tag: DW_TAG_member, name: "__owner", scope: !51, file: !52, line: 26, baseType: !21, size: 32, offset: 64)
!57 = !DIDerivedType(tag: DW_TAG_member, name: "__nusers", scope: !51, file: !52, line: 28, baseType: !7, size: 32, offset: 96)
!58 = !DIDerivedType(tag: DW_TAG_member, name: "__kind", scope: !51, file: !52, line: 32, baseType: !21, size: 32, offset: 128)
!59 = !DIDerivedType(tag: DW_TAG_member, name: "__spins", scope: !51, file: !52, line: 34, baseType: !60, size: 16, offset: 160)
!60 = !DIBasicType(name: "short", size: 16, encoding: DW_ATE_signed)
!61 = !DIDerivedType(tag: DW_TAG_member, name: "__elision", scope: !51, file: !52, line: 35, baseType: !60, size: 16, offset: 176)
!62 = !DIDerivedType(tag: DW_TAG_member, name: "__list", scope: !51, file: !52, line: 36, baseType: !63, size: 128, offset: 192)
!63 = !DIDerivedType(tag: DW_TAG_typedef, name: "__pthread_list_t", file: !64, line: 55, baseType: !65)
!64 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/thread-shared-types.h", directory: "", checksumkind: CSK_MD5, checksum: "04c81e86d34dad9c99ad006d32e47a0d")
!65 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "__pthread_internal_list", file: !64, line: 51, size: 128, elements: !66)
!66 = !{!67, !69}
!67 = !DIDerivedType(tag: DW_TAG_member, name: "__prev", scope: !65, file: !64, line: 53, baseType: !68, size: 64)
!68 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !65, size: 64)
!69 = !DIDerivedType(tag: DW_TAG_member, name: "__next", scope: !65, file: !64, line: 54, baseType: !68, size: 64, offset: 64)
!70 = !DIDerivedType(tag: DW_TAG_member, name: "__size", scope: !48, file: !47, line: 70, baseType: !71, size: 320)
!71 = !DICompositeType(tag: DW_TAG_array_type, baseType: !72, size: 320, elements: !73)
!72 = !DIBasicType(name: "char", size: 8, encoding: DW_ATE_signed_char)
!73 = !{!74}
!74 = !DISubrange(count: 40)
!75 = !DIDerivedType(tag: DW_TAG_member, name: "__align", scope: !48, file: !47, line: 71, baseType: !76, size: 64)
!76 = !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed)
!77 = !{i32 7, !"Dwarf Version", i32 5}
!78 = !{i32 2, !"Debug Info Version", i32 3}
!79 = !{i32 1, !"wchar_size", i32 4}
!80 = !{i32 7, !"PIC Level", i32 2}
!81 = !{i32 7, !"PIE Level", i32 2}
!82 = !{i32 7, !"uwtable", i32 1}
!83 = !{i32 7, !"frame-pointer", i32 2}
!84 = distinct !DISubprogram(name: "left", scope: !18, file: !18, line: 51, type: !85, scopeLine: 51, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!85 = !DISubroutineType(types: !86)
!86 = !{!21, !21}
!87 = !{}
!88 = !DILocalVariable(name: "n", arg: 1, scope: !84, file: !18, line: 51, type: !21)
!89 = !DILocation(line: 51, column: 14, scope: !84)
!90 = !DILocation(line: 52, column: 5, scope: !84)
!91 = !DILocation(line: 53, column: 12, scope: !84)
!92 = !DILocation(line: 53, column: 5, scope: !84)
!93 = !DILocation(line: 54, column: 12, scope: !84)
!94 = !DILocation(line: 54, column: 5, scope: !84)
!95 = distinct !DISubprogram(name: "passes", scope: !18, file: !18, line: 25, type: !96, scopeLine: 25, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!96 = !DISubroutineType(types: !97)
!97 = !{null, !21}
!98 = !DILocalVariable(name: "n", arg: 1, scope: !95, file: !18, line: 25, type: !21)
!99 = !DILocation(line: 25, column: 24, scope: !95)
!100 = !DILocation(line: 25, column: 33, scope: !101)
!101 = distinct !DILexicalBlock(scope: !95, file: !18, line: 25, column: 33)
!102 = !DILocation(line: 25, column: 33, scope: !95)
!103 = !DILocation(line: 25, column: 43, scope: !101)
!104 = !DILocation(line: 25, column: 45, scope: !101)
!105 = !DILocation(line: 25, column: 36, scope: !101)
!106 = !DILocation(line: 25, column: 56, scope: !101)
!107 = !DILocation(line: 25, column: 70, scope: !95)
!108 = distinct !DISubprogram(name: "across", scope: !18, file: !18, line: 56, type: !85, scopeLine: 56, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!109 = !DILocalVariable(name: "n", arg: 1, scope: !108, file: !18, line: 56, type: !21)
!110 = !DILocation(line: 56, column: 16, scope: !108)
!111 = !DILocation(line: 56, column: 34, scope: !108)
!112 = !DILocation(line: 56, column: 21, scope: !108)
!113 = !DILocation(line: 56, column: 38, scope: !108)
!114 = !DILocation(line: 56, column: 61, scope: !108)
!115 = !DILocation(line: 56, column: 54, scope: !108)
!116 = distinct !DISubprogram(name: "large_stores", scope: !18, file: !18, line: 21, type: !96, scopeLine: 21, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!117 = !DILocalVariable(name: "n", arg: 1, scope: !116, file: !18, line: 21, type: !21)
!118 = !DILocation(line: 21, column: 30, scope: !116)
!119 = !DILocation(line: 21, column: 35, scope: !116)
!120 = !DILocation(line: 21, column: 42, scope: !116)
!121 = !DILocation(line: 21, column: 56, scope: !116)
!122 = distinct !DISubprogram(name: "large_passes", scope: !18, file: !18, line: 20, type: !123, scopeLine: 20, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!123 = !DISubroutineType(types: !124)
!124 = !{null}
!125 = !DILocation(line: 20, column: 34, scope: !122)
!126 = !DILocation(line: 20, column: 41, scope: !122)
!127 = distinct !DISubprogram(name: "large_calls", scope: !18, file: !18, line: 23, type: !128, scopeLine: 23, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!128 = !DISubroutineType(types: !129)
!129 = !{!21}
!130 = !DILocation(line: 23, column: 32, scope: !127)
!131 = !DILocation(line: 23, column: 46, scope: !127)
!132 = !DILocation(line: 23, column: 39, scope: !127)
!133 = distinct !DISubprogram(name: "opens_below", scope: !18, file: !18, line: 57, type: !128, scopeLine: 57, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!134 = !DILocation(line: 57, column: 32, scope: !133)
!135 = !DILocation(line: 57, column: 25, scope: !133)
!136 = distinct !DISubprogram(name: "reverse", scope: !18, file: !18, line: 58, type: !85, scopeLine: 58, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!137 = !DILocalVariable(name: "n", arg: 1, scope: !136, file: !18, line: 58, type: !21)
!138 = !DILocation(line: 58, column: 17, scope: !136)
!139 = !DILocation(line: 58, column: 22, scope: !136)
!140 = !DILocation(line: 58, column: 52, scope: !136)
!141 = !DILocation(line: 58, column: 45, scope: !136)
!142 = distinct !DISubprogram(name: "one", scope: !18, file: !18, line: 59, type: !123, scopeLine: 59, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!143 = !DILocation(line: 59, column: 18, scope: !142)
!144 = !DILocation(line: 59, column: 35, scope: !142)
!145 = distinct !DISubprogram(name: "two", scope: !18, file: !18, line: 60, type: !123, scopeLine: 60, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!146 = !DILocation(line: 60, column: 18, scope: !145)
!147 = !DILocation(line: 60, column: 35, scope: !145)
!148 = distinct !DISubprogram(name: "right", scope: !18, file: !18, line: 61, type: !85, scopeLine: 61, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!149 = !DILocalVariable(name: "n", arg: 1, scope: !148, file: !18, line: 61, type: !21)
!150 = !DILocation(line: 61, column: 15, scope: !148)
!151 = !DILocation(line: 61, column: 20, scope: !148)
!152 = !DILocation(line: 61, column: 48, scope: !148)
!153 = !DILocation(line: 61, column: 41, scope: !148)
!154 = distinct !DISubprogram(name: "fenced", scope: !18, file: !18, line: 62, type: !85, scopeLine: 62, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!155 = !DILocalVariable(name: "n", arg: 1, scope: !154, file: !18, line: 62, type: !21)
!156 = !DILocation(line: 62, column: 16, scope: !154)
!157 = !DILocation(line: 62, column: 21, scope: !154)
!158 = !DILocation(line: 62, column: 39, scope: !154)
!159 = !DILocation(line: 62, column: 32, scope: !154)
!160 = !DILocation(line: 62, column: 50, scope: !154)
!161 = !DILocation(line: 62, column: 43, scope: !154)
!162 = distinct !DISubprogram(name: "fences", scope: !18, file: !18, line: 26, type: !96, scopeLine: 26, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!163 = !DILocalVariable(name: "n", arg: 1, scope: !162, file: !18, line: 26, type: !21)
!164 = !DILocation(line: 26, column: 24, scope: !162)
!165 = !DILocation(line: 26, column: 33, scope: !166)
!166 = distinct !DILexicalBlock(scope: !162, file: !18, line: 26, column: 33)
!167 = !DILocation(line: 26, column: 33, scope: !162)
!168 = !DILocation(line: 26, column: 43, scope: !166)
!169 = !DILocation(line: 26, column: 45, scope: !166)
!170 = !DILocation(line: 26, column: 36, scope: !166)
!171 = !DILocation(line: 26, column: 56, scope: !166)
!172 = !DILocation(line: 26, column: 99, scope: !162)
!173 = distinct !DISubprogram(name: "up_and_down", scope: !18, file: !18, line: 63, type: !85, scopeLine: 63, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!174 = !DILocalVariable(name: "n", arg: 1, scope: !173, file: !18, line: 63, type: !21)
!175 = !DILocation(line: 63, column: 21, scope: !173)
!176 = !DILocation(line: 63, column: 33, scope: !173)
!177 = !DILocation(line: 63, column: 26, scope: !173)
!178 = !DILocation(line: 63, column: 57, scope: !173)
!179 = !DILocation(line: 63, column: 44, scope: !173)
!180 = !DILocation(line: 63, column: 37, scope: !173)
!181 = distinct !DISubprogram(name: "stores", scope: !18, file: !18, line: 27, type: !96, scopeLine: 27, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!182 = !DILocalVariable(name: "n", arg: 1, scope: !181, file: !18, line: 27, type: !21)
!183 = !DILocation(line: 27, column: 24, scope: !181)
!184 = !DILocation(line: 27, column: 33, scope: !185)
!185 = distinct !DILexicalBlock(scope: !181, file: !18, line: 27, column: 33)
!186 = !DILocation(line: 27, column: 33, scope: !181)
!187 = !DILocation(line: 27, column: 43, scope: !185)
!188 = !DILocation(line: 27, column: 45, scope: !185)
!189 = !DILocation(line: 27, column: 36, scope: !185)
!190 = !DILocation(line: 27, column: 56, scope: !185)
!191 = !DILocation(line: 27, column: 67, scope: !181)
!192 = distinct !DISubprogram(name: "loads_deeper", scope: !18, file: !18, line: 29, type: !85, scopeLine: 29, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!193 = !DILocalVariable(name: "n", arg: 1, scope: !192, file: !18, line: 29, type: !21)
!194 = !DILocation(line: 29, column: 29, scope: !192)
!195 = !DILocation(line: 29, column: 41, scope: !192)
!196 = !DILocation(line: 29, column: 43, scope: !192)
!197 = !DILocation(line: 29, column: 62, scope: !192)
!198 = !DILocation(line: 29, column: 64, scope: !192)
!199 = !DILocation(line: 29, column: 49, scope: !192)
!200 = !DILocation(line: 29, column: 77, scope: !192)
!201 = !DILocation(line: 29, column: 71, scope: !192)
!202 = !DILocation(line: 29, column: 34, scope: !192)
!203 = distinct !DISubprogram(name: "fenced_below", scope: !18, file: !18, line: 64, type: !85, scopeLine: 64, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!204 = !DILocalVariable(name: "n", arg: 1, scope: !203, file: !18, line: 64, type: !21)
!205 = !DILocation(line: 64, column: 22, scope: !203)
!206 = !DILocation(line: 64, column: 27, scope: !203)
!207 = !DILocation(line: 64, column: 56, scope: !203)
!208 = !DILocation(line: 64, column: 45, scope: !203)
!209 = !DILocation(line: 64, column: 38, scope: !203)
!210 = distinct !DISubprogram(name: "loads_late", scope: !18, file: !18, line: 30, type: !85, scopeLine: 30, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!211 = !DILocalVariable(name: "n", arg: 1, scope: !210, file: !18, line: 30, type: !21)
!212 = !DILocation(line: 30, column: 27, scope: !210)
!213 = !DILocation(line: 30, column: 39, scope: !210)
!214 = !DILocation(line: 30, column: 54, scope: !210)
!215 = !DILocation(line: 30, column: 56, scope: !210)
!216 = !DILocation(line: 30, column: 43, scope: !210)
!217 = !DILocation(line: 30, column: 71, scope: !210)
!218 = !DILocation(line: 30, column: 64, scope: !210)
!219 = !DILocation(line: 30, column: 75, scope: !210)
!220 = !DILocation(line: 30, column: 32, scope: !210)
!221 = distinct !DISubprogram(name: "fenced_further_below", scope: !18, file: !18, line: 65, type: !85, scopeLine: 65, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!222 = !DILocalVariable(name: "n", arg: 1, scope: !221, file: !18, line: 65, type: !21)
!223 = !DILocation(line: 65, column: 30, scope: !221)
!224 = !DILocation(line: 65, column: 35, scope: !221)
!225 = !DILocation(line: 65, column: 64, scope: !221)
!226 = !DILocation(line: 65, column: 53, scope: !221)
!227 = !DILocation(line: 65, column: 46, scope: !221)
!228 = distinct !DISubprogram(name: "calls_late", scope: !18, file: !18, line: 32, type: !85, scopeLine: 32, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!229 = !DILocalVariable(name: "n", arg: 1, scope: !228, file: !18, line: 32, type: !21)
!230 = !DILocation(line: 32, column: 27, scope: !228)
!231 = !DILocation(line: 32, column: 39, scope: !228)
!232 = !DILocation(line: 32, column: 41, scope: !228)
!233 = !DILocation(line: 32, column: 58, scope: !228)
!234 = !DILocation(line: 32, column: 60, scope: !228)
!235 = !DILocation(line: 32, column: 47, scope: !228)
!236 = !DILocation(line: 32, column: 75, scope: !228)
!237 = !DILocation(line: 32, column: 68, scope: !228)
!238 = !DILocation(line: 32, column: 89, scope: !228)
!239 = !DILocation(line: 32, column: 79, scope: !228)
!240 = !DILocation(line: 32, column: 32, scope: !228)
!241 = distinct !DISubprogram(name: "recursions", scope: !18, file: !18, line: 66, type: !85, scopeLine: 66, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!242 = !DILocalVariable(name: "n", arg: 1, scope: !241, file: !18, line: 66, type: !21)
!243 = !DILocation(line: 66, column: 20, scope: !241)
!244 = !DILocation(line: 66, column: 48, scope: !241)
!245 = !DILocation(line: 66, column: 32, scope: !241)
!246 = !DILocation(line: 66, column: 70, scope: !241)
!247 = !DILocation(line: 66, column: 53, scope: !241)
!248 = !DILocation(line: 66, column: 51, scope: !241)
!249 = !DILocation(line: 66, column: 90, scope: !241)
!250 = !DILocation(line: 66, column: 75, scope: !241)
!251 = !DILocation(line: 66, column: 73, scope: !241)
!252 = !DILocation(line: 66, column: 25, scope: !241)
!253 = distinct !DISubprogram(name: "after_recursion", scope: !18, file: !18, line: 40, type: !85, scopeLine: 40, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!254 = !DILocalVariable(name: "n", arg: 1, scope: !253, file: !18, line: 40, type: !21)
!255 = !DILocation(line: 40, column: 32, scope: !253)
!256 = !DILocation(line: 40, column: 44, scope: !253)
!257 = !DILocation(line: 40, column: 64, scope: !253)
!258 = !DILocation(line: 40, column: 66, scope: !253)
!259 = !DILocation(line: 40, column: 48, scope: !253)
!260 = !DILocation(line: 40, column: 73, scope: !253)
!261 = !DILocation(line: 40, column: 71, scope: !253)
!262 = !DILocation(line: 40, column: 37, scope: !253)
!263 = distinct !DISubprogram(name: "fenced_recursion", scope: !18, file: !18, line: 41, type: !85, scopeLine: 41, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!264 = !DILocalVariable(name: "n", arg: 1, scope: !263, file: !18, line: 41, type: !21)
!265 = !DILocation(line: 41, column: 33, scope: !263)
!266 = !DILocation(line: 42, column: 9, scope: !267)
!267 = distinct !DILexicalBlock(scope: !263, file: !18, line: 42, column: 9)
!268 = !DILocation(line: 42, column: 9, scope: !263)
!269 = !DILocation(line: 42, column: 36, scope: !267)
!270 = !DILocation(line: 42, column: 38, scope: !267)
!271 = !DILocation(line: 42, column: 19, scope: !267)
!272 = !DILocation(line: 42, column: 45, scope: !267)
!273 = !DILocation(line: 42, column: 43, scope: !267)
!274 = !DILocation(line: 42, column: 12, scope: !267)
!275 = !DILocation(line: 43, column: 12, scope: !263)
!276 = !DILocation(line: 43, column: 5, scope: !263)
!277 = !DILocation(line: 44, column: 5, scope: !263)
!278 = !DILocation(line: 45, column: 1, scope: !263)
!279 = distinct !DISubprogram(name: "late_recursion", scope: !18, file: !18, line: 46, type: !85, scopeLine: 46, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!280 = !DILocalVariable(name: "n", arg: 1, scope: !279, file: !18, line: 46, type: !21)
!281 = !DILocation(line: 46, column: 31, scope: !279)
!282 = !DILocation(line: 47, column: 9, scope: !283)
!283 = distinct !DILexicalBlock(scope: !279, file: !18, line: 47, column: 9)
!284 = !DILocation(line: 47, column: 9, scope: !279)
!285 = !DILocation(line: 47, column: 26, scope: !283)
!286 = !DILocation(line: 47, column: 19, scope: !283)
!287 = !DILocation(line: 47, column: 45, scope: !283)
!288 = !DILocation(line: 47, column: 47, scope: !283)
!289 = !DILocation(line: 47, column: 30, scope: !283)
!290 = !DILocation(line: 47, column: 54, scope: !283)
!291 = !DILocation(line: 47, column: 52, scope: !283)
!292 = !DILocation(line: 47, column: 12, scope: !283)
!293 = !DILocation(line: 48, column: 5, scope: !279)
!294 = !DILocation(line: 49, column: 1, scope: !279)
!295 = distinct !DISubprogram(name: "forwarded", scope: !18, file: !18, line: 67, type: !296, scopeLine: 67, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!296 = !DISubroutineType(types: !297)
!297 = !{!21, !298, !21}
!298 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !299, size: 64)
!299 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "ring", file: !18, line: 14, size: 128, elements: !300)
!300 = !{!301, !302, !303, !304}
!301 = !DIDerivedType(tag: DW_TAG_member, name: "head", scope: !299, file: !18, line: 14, baseType: !19, size: 32)
!302 = !DIDerivedType(tag: DW_TAG_member, name: "tail", scope: !299, file: !18, line: 14, baseType: !19, size: 32, offset: 32)
!303 = !DIDerivedType(tag: DW_TAG_member, name: "flags", scope: !299, file: !18, line: 14, baseType: !19, size: 32, offset: 64)
!304 = !DIDerivedType(tag: DW_TAG_member, name: "doorbell", scope: !299, file: !18, line: 14, baseType: !19, size: 32, offset: 96)
!305 = !DILocalVariable(name: "ring", arg: 1, scope: !295, file: !18, line: 67, type: !298)
!306 = !DILocation(line: 67, column: 28, scope: !295)
!307 = !DILocalVariable(name: "n", arg: 2, scope: !295, file: !18, line: 67, type: !21)
!308 = !DILocation(line: 67, column: 38, scope: !295)
!309 = !DILocation(line: 67, column: 43, scope: !295)
!310 = !DILocation(line: 67, column: 70, scope: !295)
!311 = !DILocation(line: 67, column: 63, scope: !295)
!312 = distinct !DISubprogram(name: "forwarded_global", scope: !18, file: !18, line: 68, type: !85, scopeLine: 68, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!313 = !DILocalVariable(name: "n", arg: 1, scope: !312, file: !18, line: 68, type: !21)
!314 = !DILocation(line: 68, column: 26, scope: !312)
!315 = !DILocation(line: 68, column: 31, scope: !312)
!316 = !DILocation(line: 68, column: 55, scope: !312)
!317 = !DILocation(line: 68, column: 49, scope: !312)
!318 = !DILocation(line: 68, column: 42, scope: !312)
!319 = distinct !DISubprogram(name: "loads", scope: !18, file: !18, line: 28, type: !85, scopeLine: 28, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!320 = !DILocalVariable(name: "n", arg: 1, scope: !319, file: !18, line: 28, type: !21)
!321 = !DILocation(line: 28, column: 22, scope: !319)
!322 = !DILocation(line: 28, column: 34, scope: !319)
!323 = !DILocation(line: 28, column: 44, scope: !319)
!324 = !DILocation(line: 28, column: 46, scope: !319)
!325 = !DILocation(line: 28, column: 38, scope: !319)
!326 = !DILocation(line: 28, column: 53, scope: !319)
!327 = !DILocation(line: 28, column: 27, scope: !319)
!328 = distinct !DISubprogram(name: "to_peer", scope: !18, file: !18, line: 69, type: !296, scopeLine: 69, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!329 = !DILocalVariable(name: "ring", arg: 1, scope: !328, file: !18, line: 69, type: !298)
!330 = !DILocation(line: 69, column: 26, scope: !328)
!331 = !DILocalVariable(name: "n", arg: 2, scope: !328, file: !18, line: 69, type: !21)
!332 = !DILocation(line: 69, column: 36, scope: !328)
!333 = !DILocation(line: 69, column: 41, scope: !328)
!334 = !DILocation(line: 69, column: 68, scope: !328)
!335 = !DILocation(line: 69, column: 61, scope: !328)
!336 = distinct !DISubprogram(name: "unobserved", scope: !18, file: !18, line: 70, type: !337, scopeLine: 70, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!337 = !DISubroutineType(types: !338)
!338 = !{!21, !298}
!339 = !DILocalVariable(name: "ring", arg: 1, scope: !336, file: !18, line: 70, type: !298)
!340 = !DILocation(line: 70, column: 29, scope: !336)
!341 = !DILocation(line: 70, column: 37, scope: !336)
!342 = !DILocation(line: 70, column: 68, scope: !336)
!343 = !DILocation(line: 70, column: 77, scope: !336)
!344 = !DILocation(line: 70, column: 75, scope: !336)
!345 = !DILocation(line: 70, column: 61, scope: !336)
!346 = distinct !DISubprogram(name: "alone", scope: !18, file: !18, line: 71, type: !85, scopeLine: 71, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!347 = !DILocalVariable(name: "n", arg: 1, scope: !346, file: !18, line: 71, type: !21)
!348 = !DILocation(line: 71, column: 15, scope: !346)
!349 = !DILocation(line: 71, column: 20, scope: !346)
!350 = !DILocation(line: 71, column: 43, scope: !346)
!351 = !DILocation(line: 71, column: 36, scope: !346)
!352 = distinct !DISubprogram(name: "owner_step", scope: !18, file: !18, line: 72, type: !85, scopeLine: 72, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!353 = !DILocalVariable(name: "n", arg: 1, scope: !352, file: !18, line: 72, type: !21)
!354 = !DILocation(line: 72, column: 20, scope: !352)
!355 = !DILocation(line: 72, column: 25, scope: !352)
!356 = !DILocation(line: 72, column: 47, scope: !352)
!357 = !DILocation(line: 72, column: 56, scope: !352)
!358 = !DILocation(line: 72, column: 54, scope: !352)
!359 = !DILocation(line: 72, column: 40, scope: !352)
!360 = distinct !DISubprogram(name: "under_lock", scope: !18, file: !18, line: 73, type: !85, scopeLine: 73, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!361 = !DILocalVariable(name: "n", arg: 1, scope: !360, file: !18, line: 73, type: !21)
!362 = !DILocation(line: 73, column: 20, scope: !360)
!363 = !DILocation(line: 74, column: 5, scope: !360)
!364 = !DILocation(line: 75, column: 5, scope: !360)
!365 = !DILocation(line: 76, column: 9, scope: !360)
!366 = !DILocation(line: 76, column: 18, scope: !360)
!367 = !DILocation(line: 76, column: 16, scope: !360)
!368 = !DILocation(line: 76, column: 7, scope: !360)
!369 = !DILocation(line: 77, column: 5, scope: !360)
!370 = !DILocation(line: 78, column: 12, scope: !360)
!371 = !DILocation(line: 78, column: 5, scope: !360)
!372 = distinct !DISubprogram(name: "by_contract", scope: !18, file: !18, line: 80, type: !128, scopeLine: 80, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!373 = !DILocation(line: 80, column: 25, scope: !372)
!374 = !DILocation(line: 80, column: 54, scope: !372)
!375 = !DILocation(line: 80, column: 47, scope: !372)
!376 = distinct !DISubprogram(name: "guessed", scope: !18, file: !18, line: 81, type: !85, scopeLine: 81, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!377 = !DILocalVariable(name: "n", arg: 1, scope: !376, file: !18, line: 81, type: !21)
!378 = !DILocation(line: 81, column: 17, scope: !376)
!379 = !DILocation(line: 81, column: 22, scope: !376)
!380 = !DILocation(line: 81, column: 40, scope: !376)
!381 = !DILocation(line: 81, column: 51, scope: !376)
!382 = !DILocation(line: 81, column: 69, scope: !376)
!383 = !DILocation(line: 81, column: 62, scope: !376)
!384 = distinct !DISubprogram(name: "only_guessed", scope: !18, file: !18, line: 82, type: !123, scopeLine: 82, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!385 = !DILocation(line: 82, column: 27, scope: !384)
!386 = !DILocation(line: 82, column: 38, scope: !384)
!387 = distinct !DISubprogram(name: "doubted", scope: !18, file: !18, line: 83, type: !388, scopeLine: 83, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!388 = !DISubroutineType(types: !389)
!389 = !{null, !390, !21}
!390 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !391, size: 64)
!391 = !DIDerivedType(tag: DW_TAG_typedef, name: "ucontext_t", file: !392, line: 151, baseType: !393)
!392 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/sys/ucontext.h", directory: "", checksumkind: CSK_MD5, checksum: "e50c6447e448129a19ec253aba3aa84b")
!393 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "ucontext_t", file: !392, line: 142, size: 7744, elements: !394)
!394 = !{!395, !397, !399, !410, !469, !478, !479}
!395 = !DIDerivedType(tag: DW_TAG_member, name: "uc_flags", scope: !393, file: !392, line: 144, baseType: !396, size: 64)
!396 = !DIBasicType(name: "unsigned long", size: 64, encoding: DW_ATE_unsigned)
!397 = !DIDerivedType(tag: DW_TAG_member, name: "uc_link", scope: !393, file: !392, line: 145, baseType: !398, size: 64, offset: 64)
!398 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !393, size: 64)
!399 = !DIDerivedType(tag: DW_TAG_member, name: "uc_stack", scope: !393, file: !392, line: 146, baseType: !400, size: 192, offset: 128)
!400 = !DIDerivedType(tag: DW_TAG_typedef, name: "stack_t", file: !401, line: 31, baseType: !402)
!401 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/types/stack_t.h", directory: "", checksumkind: CSK_MD5, checksum: "eeff930a73856e9b6c572a8c9acd2761")
!402 = distinct !DICompositeType(tag: DW_TAG_structure_type, file: !401, line: 26, size: 192, elements: !403)
!403 = !{!404, !406, !407}
!404 = !DIDerivedType(tag: DW_TAG_member, name: "ss_sp", scope: !402, file: !401, line: 28, baseType: !405, size: 64)
!405 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: null, size: 64)
!406 = !DIDerivedType(tag: DW_TAG_member, name: "ss_flags", scope: !402, file: !401, line: 29, baseType: !21, size: 32, offset: 64)
!407 = !DIDerivedType(tag: DW_TAG_member, name: "ss_size", scope: !402, file: !401, line: 30, baseType: !408, size: 64, offset: 128)
!408 = !DIDerivedType(tag: DW_TAG_typedef, name: "size_t", file: !409, line: 46, baseType: !396)
!409 = !DIFile(filename: "/usr/lib/llvm-14/lib/clang/14.0.6/include/stddef.h", directory: "", checksumkind: CSK_MD5, checksum: "2499dd2361b915724b073282bea3a7bc")
!410 = !DIDerivedType(tag: DW_TAG_member, name: "uc_mcontext", scope: !393, file: !392, line: 147, baseType: !411, size: 2048, offset: 320)
!411 = !DIDerivedType(tag: DW_TAG_typedef, name: "mcontext_t", file: !392, line: 139, baseType: !412)
!412 = distinct !DICompositeType(tag: DW_TAG_structure_type, file: !392, line: 133, size: 2048, elements: !413)
!413 = !{!414, !421, !466}
!414 = !DIDerivedType(tag: DW_TAG_member, name: "gregs", scope: !412, file: !392, line: 135, baseType: !415, size: 1472)
!415 = !DIDerivedType(tag: DW_TAG_typedef, name: "gregset_t", file: !392, line: 46, baseType: !416)
!416 = !DICompositeType(tag: DW_TAG_array_type, baseType: !417, size: 1472, elements: !419)
!417 = !DIDerivedType(tag: DW_TAG_typedef, name: "greg_t", file: !392, line: 37, baseType: !418)
!418 = !DIBasicType(name: "long long", size: 64, encoding: DW_ATE_signed)
!419 = !{!420}
!420 = !DISubrange(count: 23)
!421 = !DIDerivedType(tag: DW_TAG_member, name: "fpregs", scope: !412, file: !392, line: 137, baseType: !422, size: 64, offset: 1472)
!422 = !DIDerivedType(tag: DW_TAG_typedef, name: "fpregset_t", file: !392, line: 130, baseType: !423)
!423 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !424, size: 64)
!424 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "_libc_fpstate", file: !392, line: 113, size: 4096, elements: !425)
!425 = !{!426, !430, !431, !432, !433, !435, !436, !438, !439, !454, !462}
!426 = !DIDerivedType(tag: DW_TAG_member, name: "cwd", scope: !424, file: !392, line: 116, baseType: !427, size: 16)
!427 = !DIDerivedType(tag: DW_TAG_typedef, name: "__uint16_t", file: !428, line: 40, baseType: !429)
!428 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/types.h", directory: "", checksumkind: CSK_MD5, checksum: "d108b5f93a74c50510d7d9bc0ab36df9")
!429 = !DIBasicType(name: "unsigned short", size: 16, encoding: DW_ATE_unsigned)
!430 = !DIDerivedType(tag: DW_TAG_member, name: "swd", scope: !424, file: !392, line: 117, baseType: !427, size: 16, offset: 16)
!431 = !DIDerivedType(tag: DW_TAG_member, name: "ftw", scope: !424, file: !392, line: 118, baseType: !427, size: 16, offset: 32)
!432 = !DIDerivedType(tag: DW_TAG_member, name: "fop", scope: !424, file: !392, line: 119, baseType: !427, size: 16, offset: 48)
!433 = !DIDerivedType(tag: DW_TAG_member, name: "rip", scope: !424, file: !392, line: 120, baseType: !434, size: 64, offset: 64)
!434 = !DIDerivedType(tag: DW_TAG_typedef, name: "__uint64_t", file: !428, line: 45, baseType: !396)
!435 = !DIDerivedType(tag: DW_TAG_member, name: "rdp", scope: !424, file: !392, line: 121, baseType: !434, size: 64, offset: 128)
!436 = !DIDerivedType(tag: DW_TAG_member, name: "mxcsr", scope: !424, file: !392, line: 122, baseType: !437, size: 32, offset: 192)
!437 = !DIDerivedType(tag: DW_TAG_typedef, name: "__uint32_t", file: !428, line: 42, baseType: !7)
!438 = !DIDerivedType(tag: DW_TAG_member, name: "mxcr_mask", scope: !424, file: !392, line: 123, baseType: !437, size: 32, offset: 224)
!439 = !DIDerivedType(tag: DW_TAG_member, name: "_st", scope: !424, file: !392, line: 124, baseType: !440, size: 1024, offset: 256)
!440 = !DICompositeType(tag: DW_TAG_array_type, baseType: !441, size: 1024, elements: !452)
!441 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "_libc_fpxreg", file: !392, line: 101, size: 128, elements: !442)
!442 = !{!443, !447, !448}
!443 = !DIDerivedType(tag: DW_TAG_member, name: "significand", scope: !441, file: !392, line: 103, baseType: !444, size: 64)
!444 = !DICompositeType(tag: DW_TAG_array_type, baseType: !429, size: 64, elements: !445)
!445 = !{!446}
!446 = !DISubrange(count: 4)
!447 = !DIDerivedType(tag: DW_TAG_member, name: "exponent", scope: !441, file: !392, line: 104, baseType: !429, size: 16, offset: 64)
!448 = !DIDerivedType(tag: DW_TAG_member, name: "__glibc_reserved1", scope: !441, file: !392, line: 105, baseType: !449, size: 48, offset: 80)
!449 = !DICompositeType(tag: DW_TAG_array_type, baseType: !429, size: 48, elements: !450)
!450 = !{!451}
!451 = !DISubrange(count: 3)
!452 = !{!453}
!453 = !DISubrange(count: 8)
!454 = !DIDerivedType(tag: DW_TAG_member, name: "_xmm", scope: !424, file: !392, line: 125, baseType: !455, size: 2048, offset: 1280)
!455 = !DICompositeType(tag: DW_TAG_array_type, baseType: !456, size: 2048, elements: !460)
!456 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "_libc_xmmreg", file: !392, line: 108, size: 128, elements: !457)
!457 = !{!458}
!458 = !DIDerivedType(tag: DW_TAG_member, name: "element", scope: !456, file: !392, line: 110, baseType: !459, size: 128)
!459 = !DICompositeType(tag: DW_TAG_array_type, baseType: !437, size: 128, elements: !445)
!460 = !{!461}
!461 = !DISubrange(count: 16)
!462 = !DIDerivedType(tag: DW_TAG_member, name: "__glibc_reserved1", scope: !424, file: !392, line: 126, baseType: !463, size: 768, offset: 3328)
!463 = !DICompositeType(tag: DW_TAG_array_type, baseType: !437, size: 768, elements: !464)
!464 = !{!465}
!465 = !DISubrange(count: 24)
!466 = !DIDerivedType(tag: DW_TAG_member, name: "__reserved1", scope: !412, file: !392, line: 138, baseType: !467, size: 512, offset: 1536)
!467 = !DICompositeType(tag: DW_TAG_array_type, baseType: !468, size: 512, elements: !452)
!468 = !DIBasicType(name: "unsigned long long", size: 64, encoding: DW_ATE_unsigned)
!469 = !DIDerivedType(tag: DW_TAG_member, name: "uc_sigmask", scope: !393, file: !392, line: 148, baseType: !470, size: 1024, offset: 2368)
!470 = !DIDerivedType(tag: DW_TAG_typedef, name: "sigset_t", file: !471, line: 7, baseType: !472)
!471 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/types/sigset_t.h", directory: "", checksumkind: CSK_MD5, checksum: "c2b978aaf49d5c0e2b1e9c2e1b7f7848")
!472 = !DIDerivedType(tag: DW_TAG_typedef, name: "__sigset_t", file: !473, line: 8, baseType: !474)
!473 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/types/__sigset_t.h", directory: "", checksumkind: CSK_MD5, checksum: "acc6b14c0967857fec362a8d433e1cf2")
!474 = distinct !DICompositeType(tag: DW_TAG_structure_type, file: !473, line: 5, size: 1024, elements: !475)
!475 = !{!476}
!476 = !DIDerivedType(tag: DW_TAG_member, name: "__val", scope: !474, file: !473, line: 7, baseType: !477, size: 1024)
!477 = !DICompositeType(tag: DW_TAG_array_type, baseType: !396, size: 1024, elements: !460)
!478 = !DIDerivedType(tag: DW_TAG_member, name: "__fpregs_mem", scope: !393, file: !392, line: 149, baseType: !424, size: 4096, offset: 3392)
!479 = !DIDerivedType(tag: DW_TAG_member, name: "__ssp", scope: !393, file: !392, line: 150, baseType: !480, size: 256, offset: 7488)
!480 = !DICompositeType(tag: DW_TAG_array_type, baseType: !468, size: 256, elements: !445)
!481 = !DILocalVariable(name: "to", arg: 1, scope: !387, file: !18, line: 83, type: !390)
!482 = !DILocation(line: 83, column: 26, scope: !387)
!483 = !DILocalVariable(name: "n", arg: 2, scope: !387, file: !18, line: 83, type: !21)
!484 = !DILocation(line: 83, column: 34, scope: !387)
!485 = !DILocation(line: 83, column: 39, scope: !387)
!486 = !DILocation(line: 83, column: 61, scope: !387)
!487 = !DILocation(line: 83, column: 50, scope: !387)
!488 = !DILocation(line: 83, column: 66, scope: !387)
!489 = distinct !DISubprogram(name: "doubted_below", scope: !18, file: !18, line: 84, type: !388, scopeLine: 84, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!490 = !DILocalVariable(name: "to", arg: 1, scope: !489, file: !18, line: 84, type: !390)
!491 = !DILocation(line: 84, column: 32, scope: !489)
!492 = !DILocalVariable(name: "n", arg: 2, scope: !489, file: !18, line: 84, type: !21)
!493 = !DILocation(line: 84, column: 40, scope: !489)
!494 = !DILocation(line: 84, column: 45, scope: !489)
!495 = !DILocation(line: 84, column: 65, scope: !489)
!496 = !DILocation(line: 84, column: 69, scope: !489)
!497 = !DILocation(line: 84, column: 56, scope: !489)
!498 = !DILocation(line: 84, column: 73, scope: !489)
!499 = distinct !DISubprogram(name: "switches", scope: !18, file: !18, line: 33, type: !388, scopeLine: 33, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!500 = !DILocalVariable(name: "to", arg: 1, scope: !499, file: !18, line: 33, type: !390)
!501 = !DILocation(line: 33, column: 34, scope: !499)
!502 = !DILocalVariable(name: "n", arg: 2, scope: !499, file: !18, line: 33, type: !21)
!503 = !DILocation(line: 33, column: 42, scope: !499)
!504 = !DILocation(line: 33, column: 51, scope: !505)
!505 = distinct !DILexicalBlock(scope: !499, file: !18, line: 33, column: 51)
!506 = !DILocation(line: 33, column: 51, scope: !499)
!507 = !DILocation(line: 33, column: 63, scope: !505)
!508 = !DILocation(line: 33, column: 67, scope: !505)
!509 = !DILocation(line: 33, column: 69, scope: !505)
!510 = !DILocation(line: 33, column: 54, scope: !505)
!511 = !DILocation(line: 33, column: 91, scope: !505)
!512 = !DILocation(line: 33, column: 80, scope: !505)
!513 = !DILocation(line: 33, column: 96, scope: !499)
!514 = distinct !DISubprogram(name: "undoubted_below", scope: !18, file: !18, line: 85, type: !388, scopeLine: 85, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!515 = !DILocalVariable(name: "to", arg: 1, scope: !514, file: !18, line: 85, type: !390)
!516 = !DILocation(line: 85, column: 34, scope: !514)
!517 = !DILocalVariable(name: "n", arg: 2, scope: !514, file: !18, line: 85, type: !21)
!518 = !DILocation(line: 85, column: 42, scope: !514)
!519 = !DILocation(line: 85, column: 47, scope: !514)
!520 = !DILocation(line: 85, column: 72, scope: !514)
!521 = !DILocation(line: 85, column: 76, scope: !514)
!522 = !DILocation(line: 85, column: 58, scope: !514)
!523 = !DILocation(line: 85, column: 80, scope: !514)
!524 = distinct !DISubprogram(name: "switches_late", scope: !18, file: !18, line: 34, type: !388, scopeLine: 34, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!525 = !DILocalVariable(name: "to", arg: 1, scope: !524, file: !18, line: 34, type: !390)
!526 = !DILocation(line: 34, column: 39, scope: !524)
!527 = !DILocalVariable(name: "n", arg: 2, scope: !524, file: !18, line: 34, type: !21)
!528 = !DILocation(line: 34, column: 47, scope: !524)
!529 = !DILocation(line: 35, column: 9, scope: !530)
!530 = distinct !DILexicalBlock(scope: !524, file: !18, line: 35, column: 9)
!531 = !DILocation(line: 35, column: 9, scope: !524)
!532 = !DILocation(line: 35, column: 26, scope: !530)
!533 = !DILocation(line: 35, column: 30, scope: !530)
!534 = !DILocation(line: 35, column: 32, scope: !530)
!535 = !DILocation(line: 35, column: 12, scope: !530)
!536 = !DILocation(line: 35, column: 50, scope: !530)
!537 = !DILocation(line: 35, column: 43, scope: !530)
!538 = !DILocation(line: 35, column: 65, scope: !530)
!539 = !DILocation(line: 35, column: 54, scope: !530)
!540 = !DILocation(line: 36, column: 1, scope: !524)
!541 = distinct !DISubprogram(name: "undoubted", scope: !18, file: !18, line: 86, type: !542, scopeLine: 86, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!542 = !DISubroutineType(types: !543)
!543 = !{null, !390}
!544 = !DILocalVariable(name: "to", arg: 1, scope: !541, file: !18, line: 86, type: !390)
!545 = !DILocation(line: 86, column: 28, scope: !541)
!546 = !DILocation(line: 86, column: 34, scope: !541)
!547 = !DILocation(line: 86, column: 56, scope: !541)
!548 = !DILocation(line: 86, column: 45, scope: !541)
!549 = !DILocation(line: 86, column: 61, scope: !541)
!550 = distinct !DISubprogram(name: "undoubted_guess", scope: !18, file: !18, line: 87, type: !388, scopeLine: 87, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !87)
!551 = !DILocalVariable(name: "to", arg: 1, scope: !550, file: !18, line: 87, type: !390)
!552 = !DILocation(line: 87, column: 34, scope: !550)
!553 = !DILocalVariable(name: "n", arg: 2, scope: !550, file: !18, line: 87, type: !21)
!554 = !DILocation(line: 87, column: 42, scope: !550)
!555 = !DILocation(line: 87, column: 47, scope: !550)
!556 = !DILocation(line: 87, column: 76, scope: !550)
!557 = !DILocation(line: 87, column: 80, scope: !550)
!558 = !DILocation(line: 87, column: 58, scope: !550)
!559 = !DILocation(line: 87, column: 84, scope: !550)
!560 = distinct !DISubprogram(name: "switches_on_guess", scope: !18, file: !18, line: 37, type: !388, scopeLine: 37, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!561 = !DILocalVariable(name: "to", arg: 1, scope: !560, file: !18, line: 37, type: !390)
!562 = !DILocation(line: 37, column: 43, scope: !560)
!563 = !DILocalVariable(name: "n", arg: 2, scope: !560, file: !18, line: 37, type: !21)
!564 = !DILocation(line: 37, column: 51, scope: !560)
!565 = !DILocation(line: 38, column: 9, scope: !566)
!566 = distinct !DILexicalBlock(scope: !560, file: !18, line: 38, column: 9)
!567 = !DILocation(line: 38, column: 9, scope: !560)
!568 = !DILocation(line: 38, column: 30, scope: !566)
!569 = !DILocation(line: 38, column: 34, scope: !566)
!570 = !DILocation(line: 38, column: 36, scope: !566)
!571 = !DILocation(line: 38, column: 12, scope: !566)
!572 = !DILocation(line: 38, column: 58, scope: !566)
!573 = !DILocation(line: 38, column: 47, scope: !566)
!574 = !DILocation(line: 39, column: 1, scope: !560)
!575 = distinct !DISubprogram(name: "large_loads", scope: !18, file: !18, line: 22, type: !128, scopeLine: 22, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!576 = !DILocation(line: 22, column: 32, scope: !575)
!577 = !DILocation(line: 22, column: 46, scope: !575)
!578 = !DILocation(line: 22, column: 39, scope: !575)
!579 = distinct !DISubprogram(name: "only_late", scope: !18, file: !18, line: 31, type: !85, scopeLine: 31, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !87)
!580 = !DILocalVariable(name: "n", arg: 1, scope: !579, file: !18, line: 31, type: !21)
!581 = !DILocation(line: 31, column: 26, scope: !579)
!582 = !DILocation(line: 31, column: 38, scope: !579)
!583 = !DILocation(line: 31, column: 52, scope: !579)
!584 = !DILocation(line: 31, column: 54, scope: !579)
!585 = !DILocation(line: 31, column: 42, scope: !579)
!586 = !DILocation(line: 31, column: 61, scope: !579)
!587 = !DILocation(line: 31, column: 31, scope: !579)
