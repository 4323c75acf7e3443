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
@y = internal global i32 0, align 4, !dbg !16
@unread = internal global i32 0, align 4, !dbg !22
@constant = internal global i32 0, align 4, !dbg !24
@owned = internal global i32 0, align 4, !dbg !26
@lock = internal global %union.pthread_mutex_t zeroinitializer, align 8, !dbg !38
@locked = internal global i32 0, align 4, !dbg !28
@foreign_sink = internal global i32 0, align 4, !dbg !32
@foreign_word = internal global i32 0, align 4, !dbg !30
@exported = dso_local global i32 0, align 4, !dbg !34
@same = internal global i32 0, align 4, !dbg !36

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @left(i32 noundef %0) #0 !dbg !78 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !82, metadata !DIExpression()), !dbg !83
  %5 = load i32, i32* %2, align 4, !dbg !84
  store i32 %5, i32* %3, align 4, !dbg !84
  %6 = load i32, i32* %3, align 4, !dbg !84
  store atomic i32 %6, i32* @x release, align 4, !dbg !84
  %7 = load i32, i32* %2, align 4, !dbg !85
  call void @passes(i32 noundef %7), !dbg !86
  %8 = load atomic i32, i32* @y acquire, align 4, !dbg !87
  store i32 %8, i32* %4, align 4, !dbg !87
  %9 = load i32, i32* %4, align 4, !dbg !87
  ret i32 %9, !dbg !88
}

; Function Attrs: nofree nosync nounwind readnone speculatable willreturn
declare void @llvm.dbg.declare(metadata, metadata, metadata) #1

; Function Attrs: noinline nounwind optnone uwtable
define internal void @passes(i32 noundef %0) #0 !dbg !89 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !92, metadata !DIExpression()), !dbg !93
  %4 = load i32, i32* %2, align 4, !dbg !94
  %5 = icmp ne i32 %4, 0, !dbg !94
  br i1 %5, label %6, label %9, !dbg !96

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !97
  %8 = sub nsw i32 %7, 1, !dbg !98
  call void @passes(i32 noundef %8), !dbg !99
  br label %11, !dbg !99

9:                                                ; preds = %1
  store i32 1, i32* %3, align 4, !dbg !100
  %10 = load i32, i32* %3, align 4, !dbg !100
  store atomic i32 %10, i32* @same release, align 4, !dbg !100
  br label %11

11:                                               ; preds = %9, %6
  ret void, !dbg !101
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @right(i32 noundef %0) #0 !dbg !102 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !103, metadata !DIExpression()), !dbg !104
  %5 = load i32, i32* %2, align 4, !dbg !105
  store i32 %5, i32* %3, align 4, !dbg !105
  %6 = load i32, i32* %3, align 4, !dbg !105
  store atomic i32 %6, i32* @y seq_cst, align 4, !dbg !105
  %7 = load atomic i32, i32* @x acquire, align 4, !dbg !106
  store i32 %7, i32* %4, align 4, !dbg !106
  %8 = load i32, i32* %4, align 4, !dbg !106
  ret i32 %8, !dbg !107
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @fenced(i32 noundef %0) #0 !dbg !108 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !109, metadata !DIExpression()), !dbg !110
  %5 = load i32, i32* %2, align 4, !dbg !111
  store i32 %5, i32* %3, align 4, !dbg !111
  %6 = load i32, i32* %3, align 4, !dbg !111
  store atomic i32 %6, i32* @y release, align 4, !dbg !111
  %7 = load i32, i32* %2, align 4, !dbg !112
  call void @fences(i32 noundef %7), !dbg !113
  %8 = load atomic i32, i32* @x acquire, align 4, !dbg !114
  store i32 %8, i32* %4, align 4, !dbg !114
  %9 = load i32, i32* %4, align 4, !dbg !114
  ret i32 %9, !dbg !115
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @fences(i32 noundef %0) #0 !dbg !116 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !117, metadata !DIExpression()), !dbg !118
  %3 = load i32, i32* %2, align 4, !dbg !119
  %4 = icmp ne i32 %3, 0, !dbg !119
  br i1 %4, label %5, label %8, !dbg !121

5:                                                ; preds = %1
  %6 = load i32, i32* %2, align 4, !dbg !122
  %7 = sub nsw i32 %6, 1, !dbg !123
  call void @fences(i32 noundef %7), !dbg !124
  br label %9, !dbg !124

8:                                                ; preds = %1
  fence seq_cst, !dbg !125
  br label %9

9:                                                ; preds = %8, %5
  ret void, !dbg !126
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @up_and_down(i32 noundef %0) #0 !dbg !127 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !128, metadata !DIExpression()), !dbg !129
  %3 = load i32, i32* %2, align 4, !dbg !130
  call void @stores(i32 noundef %3), !dbg !131
  %4 = load i32, i32* %2, align 4, !dbg !132
  %5 = call i32 @loads_deeper(i32 noundef %4), !dbg !133
  ret i32 %5, !dbg !134
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @stores(i32 noundef %0) #0 !dbg !135 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !136, metadata !DIExpression()), !dbg !137
  %4 = load i32, i32* %2, align 4, !dbg !138
  %5 = icmp ne i32 %4, 0, !dbg !138
  br i1 %5, label %6, label %9, !dbg !140

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !141
  %8 = sub nsw i32 %7, 1, !dbg !142
  call void @stores(i32 noundef %8), !dbg !143
  br label %12, !dbg !143

9:                                                ; preds = %1
  %10 = load i32, i32* %2, align 4, !dbg !144
  store i32 %10, i32* %3, align 4, !dbg !144
  %11 = load i32, i32* %3, align 4, !dbg !144
  store atomic i32 %11, i32* @x release, align 4, !dbg !144
  br label %12

12:                                               ; preds = %9, %6
  ret void, !dbg !145
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @loads_deeper(i32 noundef %0) #0 !dbg !146 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !147, metadata !DIExpression()), !dbg !148
  %3 = load i32, i32* %2, align 4, !dbg !149
  %4 = icmp sgt i32 %3, 9, !dbg !150
  br i1 %4, label %5, label %9, !dbg !149

5:                                                ; preds = %1
  %6 = load i32, i32* %2, align 4, !dbg !151
  %7 = sub nsw i32 %6, 1, !dbg !152
  %8 = call i32 @loads_deeper(i32 noundef %7), !dbg !153
  br label %12, !dbg !149

9:                                                ; preds = %1
  %10 = load i32, i32* %2, align 4, !dbg !154
  %11 = call i32 @loads(i32 noundef %10), !dbg !155
  br label %12, !dbg !149

12:                                               ; preds = %9, %5
  %13 = phi i32 [ %8, %5 ], [ %11, %9 ], !dbg !149
  ret i32 %13, !dbg !156
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @fenced_below(i32 noundef %0) #0 !dbg !157 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !158, metadata !DIExpression()), !dbg !159
  %4 = load i32, i32* %2, align 4, !dbg !160
  store i32 %4, i32* %3, align 4, !dbg !160
  %5 = load i32, i32* %3, align 4, !dbg !160
  store atomic i32 %5, i32* @x release, align 4, !dbg !160
  %6 = load i32, i32* %2, align 4, !dbg !161
  %7 = call i32 @loads_late(i32 noundef %6), !dbg !162
  ret i32 %7, !dbg !163
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @loads_late(i32 noundef %0) #0 !dbg !164 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !165, metadata !DIExpression()), !dbg !166
  %4 = load i32, i32* %2, align 4, !dbg !167
  %5 = icmp ne i32 %4, 0, !dbg !167
  br i1 %5, label %6, label %10, !dbg !167

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !168
  %8 = sub nsw i32 %7, 1, !dbg !169
  %9 = call i32 @loads_late(i32 noundef %8), !dbg !170
  br label %14, !dbg !167

10:                                               ; preds = %1
  %11 = load i32, i32* %2, align 4, !dbg !171
  call void @fences(i32 noundef %11), !dbg !172
  %12 = load atomic i32, i32* @y acquire, align 4, !dbg !173
  store i32 %12, i32* %3, align 4, !dbg !173
  %13 = load i32, i32* %3, align 4, !dbg !173
  br label %14, !dbg !167

14:                                               ; preds = %10, %6
  %15 = phi i32 [ %9, %6 ], [ %13, %10 ], !dbg !167
  ret i32 %15, !dbg !174
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @fenced_further_below(i32 noundef %0) #0 !dbg !175 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !176, metadata !DIExpression()), !dbg !177
  %4 = load i32, i32* %2, align 4, !dbg !178
  store i32 %4, i32* %3, align 4, !dbg !178
  %5 = load i32, i32* %3, align 4, !dbg !178
  store atomic i32 %5, i32* @y release, align 4, !dbg !178
  %6 = load i32, i32* %2, align 4, !dbg !179
  %7 = call i32 @calls_late(i32 noundef %6), !dbg !180
  ret i32 %7, !dbg !181
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @calls_late(i32 noundef %0) #0 !dbg !182 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !183, metadata !DIExpression()), !dbg !184
  %3 = load i32, i32* %2, align 4, !dbg !185
  %4 = icmp sgt i32 %3, 9, !dbg !186
  br i1 %4, label %5, label %9, !dbg !185

5:                                                ; preds = %1
  %6 = load i32, i32* %2, align 4, !dbg !187
  %7 = sub nsw i32 %6, 1, !dbg !188
  %8 = call i32 @calls_late(i32 noundef %7), !dbg !189
  br label %13, !dbg !185

9:                                                ; preds = %1
  %10 = load i32, i32* %2, align 4, !dbg !190
  call void @fences(i32 noundef %10), !dbg !191
  %11 = load i32, i32* %2, align 4, !dbg !192
  %12 = call i32 @only_late(i32 noundef %11), !dbg !193
  br label %13, !dbg !185

13:                                               ; preds = %9, %5
  %14 = phi i32 [ %8, %5 ], [ %12, %9 ], !dbg !185
  ret i32 %14, !dbg !194
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @recursions(i32 noundef %0) #0 !dbg !195 {
  %2 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !196, metadata !DIExpression()), !dbg !197
  %3 = load i32, i32* %2, align 4, !dbg !198
  %4 = call i32 @after_recursion(i32 noundef %3), !dbg !199
  %5 = load i32, i32* %2, align 4, !dbg !200
  %6 = call i32 @fenced_recursion(i32 noundef %5), !dbg !201
  %7 = add nsw i32 %4, %6, !dbg !202
  %8 = load i32, i32* %2, align 4, !dbg !203
  %9 = call i32 @late_recursion(i32 noundef %8), !dbg !204
  %10 = add nsw i32 %7, %9, !dbg !205
  ret i32 %10, !dbg !206
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @after_recursion(i32 noundef %0) #0 !dbg !207 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !208, metadata !DIExpression()), !dbg !209
  %4 = load i32, i32* %2, align 4, !dbg !210
  %5 = icmp ne i32 %4, 0, !dbg !210
  br i1 %5, label %6, label %13, !dbg !210

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !211
  %8 = sub nsw i32 %7, 1, !dbg !212
  %9 = call i32 @after_recursion(i32 noundef %8), !dbg !213
  %10 = load atomic i32, i32* @y acquire, align 4, !dbg !214
  store i32 %10, i32* %3, align 4, !dbg !214
  %11 = load i32, i32* %3, align 4, !dbg !214
  %12 = add nsw i32 %9, %11, !dbg !215
  br label %14, !dbg !210

13:                                               ; preds = %1
  br label %14, !dbg !210

14:                                               ; preds = %13, %6
  %15 = phi i32 [ %12, %6 ], [ 0, %13 ], !dbg !210
  ret i32 %15, !dbg !216
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @fenced_recursion(i32 noundef %0) #0 !dbg !217 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %3, align 4
  call void @llvm.dbg.declare(metadata i32* %3, metadata !218, metadata !DIExpression()), !dbg !219
  %5 = load i32, i32* %3, align 4, !dbg !220
  %6 = icmp ne i32 %5, 0, !dbg !220
  br i1 %6, label %7, label %14, !dbg !222

7:                                                ; preds = %1
  %8 = load i32, i32* %3, align 4, !dbg !223
  %9 = sub nsw i32 %8, 1, !dbg !224
  %10 = call i32 @fenced_recursion(i32 noundef %9), !dbg !225
  %11 = load atomic i32, i32* @y acquire, align 4, !dbg !226
  store i32 %11, i32* %4, align 4, !dbg !226
  %12 = load i32, i32* %4, align 4, !dbg !226
  %13 = add nsw i32 %10, %12, !dbg !227
  store i32 %13, i32* %2, align 4, !dbg !228
  br label %16, !dbg !228

14:                                               ; preds = %1
  %15 = load i32, i32* %3, align 4, !dbg !229
  call void @fences(i32 noundef %15), !dbg !230
  store i32 0, i32* %2, align 4, !dbg !231
  br label %16, !dbg !231

16:                                               ; preds = %14, %7
  %17 = load i32, i32* %2, align 4, !dbg !232
  ret i32 %17, !dbg !232
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @late_recursion(i32 noundef %0) #0 !dbg !233 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %3, align 4
  call void @llvm.dbg.declare(metadata i32* %3, metadata !234, metadata !DIExpression()), !dbg !235
  %5 = load i32, i32* %3, align 4, !dbg !236
  %6 = icmp ne i32 %5, 0, !dbg !236
  br i1 %6, label %7, label %15, !dbg !238

7:                                                ; preds = %1
  %8 = load i32, i32* %3, align 4, !dbg !239
  call void @fences(i32 noundef %8), !dbg !240
  %9 = load i32, i32* %3, align 4, !dbg !241
  %10 = sub nsw i32 %9, 1, !dbg !242
  %11 = call i32 @late_recursion(i32 noundef %10), !dbg !243
  %12 = load atomic i32, i32* @y acquire, align 4, !dbg !244
  store i32 %12, i32* %4, align 4, !dbg !244
  %13 = load i32, i32* %4, align 4, !dbg !244
  %14 = add nsw i32 %11, %13, !dbg !245
  store i32 %14, i32* %2, align 4, !dbg !246
  br label %16, !dbg !246

15:                                               ; preds = %1
  store i32 0, i32* %2, align 4, !dbg !247
  br label %16, !dbg !247

16:                                               ; preds = %15, %7
  %17 = load i32, i32* %2, align 4, !dbg !248
  ret i32 %17, !dbg !248
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @forwarded(%struct.ring* noundef %0, i32 noundef %1) #0 !dbg !249 {
  %3 = alloca %struct.ring*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  store %struct.ring* %0, %struct.ring** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ring** %3, metadata !259, metadata !DIExpression()), !dbg !260
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !261, metadata !DIExpression()), !dbg !262
  %7 = load %struct.ring*, %struct.ring** %3, align 8, !dbg !263
  %8 = getelementptr inbounds %struct.ring, %struct.ring* %7, i32 0, i32 0, !dbg !263
  %9 = load i32, i32* %4, align 4, !dbg !263
  store i32 %9, i32* %5, align 4, !dbg !263
  %10 = load i32, i32* %5, align 4, !dbg !263
  store atomic i32 %10, i32* %8 release, align 4, !dbg !263
  %11 = load %struct.ring*, %struct.ring** %3, align 8, !dbg !264
  %12 = getelementptr inbounds %struct.ring, %struct.ring* %11, i32 0, i32 0, !dbg !264
  %13 = load atomic i32, i32* %12 acquire, align 4, !dbg !264
  store i32 %13, i32* %6, align 4, !dbg !264
  %14 = load i32, i32* %6, align 4, !dbg !264
  ret i32 %14, !dbg !265
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @forwarded_global(i32 noundef %0) #0 !dbg !266 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !267, metadata !DIExpression()), !dbg !268
  %4 = load i32, i32* %2, align 4, !dbg !269
  store i32 %4, i32* %3, align 4, !dbg !269
  %5 = load i32, i32* %3, align 4, !dbg !269
  store atomic i32 %5, i32* @y release, align 4, !dbg !269
  %6 = load i32, i32* %2, align 4, !dbg !270
  %7 = call i32 @loads(i32 noundef %6), !dbg !271
  ret i32 %7, !dbg !272
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @loads(i32 noundef %0) #0 !dbg !273 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !274, metadata !DIExpression()), !dbg !275
  %4 = load i32, i32* %2, align 4, !dbg !276
  %5 = icmp ne i32 %4, 0, !dbg !276
  br i1 %5, label %6, label %10, !dbg !276

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !277
  %8 = sub nsw i32 %7, 1, !dbg !278
  %9 = call i32 @loads(i32 noundef %8), !dbg !279
  br label %13, !dbg !276

10:                                               ; preds = %1
  %11 = load atomic i32, i32* @y acquire, align 4, !dbg !280
  store i32 %11, i32* %3, align 4, !dbg !280
  %12 = load i32, i32* %3, align 4, !dbg !280
  br label %13, !dbg !276

13:                                               ; preds = %10, %6
  %14 = phi i32 [ %9, %6 ], [ %12, %10 ], !dbg !276
  ret i32 %14, !dbg !281
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @to_peer(%struct.ring* noundef %0, i32 noundef %1) #0 !dbg !282 {
  %3 = alloca %struct.ring*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  %6 = alloca i32, align 4
  store %struct.ring* %0, %struct.ring** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ring** %3, metadata !283, metadata !DIExpression()), !dbg !284
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !285, metadata !DIExpression()), !dbg !286
  %7 = load %struct.ring*, %struct.ring** %3, align 8, !dbg !287
  %8 = getelementptr inbounds %struct.ring, %struct.ring* %7, i32 0, i32 1, !dbg !287
  %9 = load i32, i32* %4, align 4, !dbg !287
  store i32 %9, i32* %5, align 4, !dbg !287
  %10 = load i32, i32* %5, align 4, !dbg !287
  store atomic i32 %10, i32* %8 release, align 4, !dbg !287
  %11 = load %struct.ring*, %struct.ring** %3, align 8, !dbg !288
  %12 = getelementptr inbounds %struct.ring, %struct.ring* %11, i32 0, i32 2, !dbg !288
  %13 = load atomic i32, i32* %12 acquire, align 4, !dbg !288
  store i32 %13, i32* %6, align 4, !dbg !288
  %14 = load i32, i32* %6, align 4, !dbg !288
  ret i32 %14, !dbg !289
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @unobserved(%struct.ring* noundef %0) #0 !dbg !290 {
  %2 = alloca %struct.ring*, align 8
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store %struct.ring* %0, %struct.ring** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.ring** %2, metadata !293, metadata !DIExpression()), !dbg !294
  %6 = load %struct.ring*, %struct.ring** %2, align 8, !dbg !295
  %7 = getelementptr inbounds %struct.ring, %struct.ring* %6, i32 0, i32 3, !dbg !295
  store i32 1, i32* %3, align 4, !dbg !295
  %8 = load i32, i32* %3, align 4, !dbg !295
  store atomic i32 %8, i32* %7 release, align 4, !dbg !295
  %9 = load atomic i32, i32* @y acquire, align 4, !dbg !296
  store i32 %9, i32* %4, align 4, !dbg !296
  %10 = load i32, i32* %4, align 4, !dbg !296
  %11 = load %struct.ring*, %struct.ring** %2, align 8, !dbg !297
  %12 = getelementptr inbounds %struct.ring, %struct.ring* %11, i32 0, i32 2, !dbg !297
  %13 = load atomic i32, i32* %12 acquire, align 4, !dbg !297
  store i32 %13, i32* %5, align 4, !dbg !297
  %14 = load i32, i32* %5, align 4, !dbg !297
  %15 = add nsw i32 %10, %14, !dbg !298
  ret i32 %15, !dbg !299
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @alone(i32 noundef %0) #0 !dbg !300 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !301, metadata !DIExpression()), !dbg !302
  %5 = load i32, i32* %2, align 4, !dbg !303
  store i32 %5, i32* %3, align 4, !dbg !303
  %6 = load i32, i32* %3, align 4, !dbg !303
  store atomic i32 %6, i32* @unread release, align 4, !dbg !303
  %7 = load atomic i32, i32* @constant acquire, align 4, !dbg !304
  store i32 %7, i32* %4, align 4, !dbg !304
  %8 = load i32, i32* %4, align 4, !dbg !304
  ret i32 %8, !dbg !305
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @owner_step(i32 noundef %0) #0 !dbg !306 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !307, metadata !DIExpression()), !dbg !308
  %6 = load i32, i32* %2, align 4, !dbg !309
  store i32 %6, i32* %3, align 4, !dbg !309
  %7 = load i32, i32* %3, align 4, !dbg !309
  store atomic i32 %7, i32* @owned release, align 4, !dbg !309
  %8 = load atomic i32, i32* @y acquire, align 4, !dbg !310
  store i32 %8, i32* %4, align 4, !dbg !310
  %9 = load i32, i32* %4, align 4, !dbg !310
  %10 = load atomic i32, i32* @owned acquire, align 4, !dbg !311
  store i32 %10, i32* %5, align 4, !dbg !311
  %11 = load i32, i32* %5, align 4, !dbg !311
  %12 = add nsw i32 %9, %11, !dbg !312
  ret i32 %12, !dbg !313
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @under_lock(i32 noundef %0) #0 !dbg !314 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !315, metadata !DIExpression()), !dbg !316
  %6 = call i32 @pthread_mutex_lock(%union.pthread_mutex_t* noundef @lock) #4, !dbg !317
  %7 = load i32, i32* %2, align 4, !dbg !318
  store i32 %7, i32* %3, align 4, !dbg !318
  %8 = load i32, i32* %3, align 4, !dbg !318
  store atomic i32 %8, i32* @locked release, align 4, !dbg !318
  %9 = load atomic i32, i32* @y acquire, align 4, !dbg !319
  store i32 %9, i32* %4, align 4, !dbg !319
  %10 = load i32, i32* %4, align 4, !dbg !319
  %11 = load atomic i32, i32* @locked acquire, align 4, !dbg !320
  store i32 %11, i32* %5, align 4, !dbg !320
  %12 = load i32, i32* %5, align 4, !dbg !320
  %13 = add nsw i32 %10, %12, !dbg !321
  store i32 %13, i32* %2, align 4, !dbg !322
  %14 = call i32 @pthread_mutex_unlock(%union.pthread_mutex_t* noundef @lock) #4, !dbg !323
  %15 = load i32, i32* %2, align 4, !dbg !324
  ret i32 %15, !dbg !325
}

; Function Attrs: nounwind
declare i32 @pthread_mutex_lock(%union.pthread_mutex_t* noundef) #2

; Function Attrs: nounwind
declare i32 @pthread_mutex_unlock(%union.pthread_mutex_t* noundef) #2

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @by_contract() #0 !dbg !326 {
  %1 = alloca i32, align 4
  %2 = alloca i32, align 4
  store i32 1, i32* %1, align 4, !dbg !329
  %3 = load i32, i32* %1, align 4, !dbg !329
  store atomic i32 %3, i32* @foreign_sink release, align 4, !dbg !329
  %4 = load atomic i32, i32* @foreign_word acquire, align 4, !dbg !330
  store i32 %4, i32* %2, align 4, !dbg !330
  %5 = load i32, i32* %2, align 4, !dbg !330
  ret i32 %5, !dbg !331
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local i32 @guessed(i32 noundef %0) #0 !dbg !332 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  %4 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !333, metadata !DIExpression()), !dbg !334
  %5 = load i32, i32* %2, align 4, !dbg !335
  store i32 %5, i32* %3, align 4, !dbg !335
  %6 = load i32, i32* %3, align 4, !dbg !335
  store atomic i32 %6, i32* @exported release, align 4, !dbg !335
  call void @outside(), !dbg !336
  call void @outside(), !dbg !337
  %7 = load atomic i32, i32* @exported acquire, align 4, !dbg !338
  store i32 %7, i32* %4, align 4, !dbg !338
  %8 = load i32, i32* %4, align 4, !dbg !338
  ret i32 %8, !dbg !339
}

declare void @outside() #3

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @only_guessed() #0 !dbg !340 {
  call void @outside(), !dbg !343
  ret void, !dbg !344
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @doubted(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !345 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !439, metadata !DIExpression()), !dbg !440
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !441, metadata !DIExpression()), !dbg !442
  %6 = load i32, i32* %4, align 4, !dbg !443
  store i32 %6, i32* %5, align 4, !dbg !443
  %7 = load i32, i32* %5, align 4, !dbg !443
  store atomic i32 %7, i32* @x release, align 4, !dbg !443
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !444
  %9 = call i32 @setcontext(%struct.ucontext_t* noundef %8) #4, !dbg !445
  ret void, !dbg !446
}

; Function Attrs: nounwind
declare i32 @setcontext(%struct.ucontext_t* noundef) #2

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @doubted_below(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !447 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !448, metadata !DIExpression()), !dbg !449
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !450, metadata !DIExpression()), !dbg !451
  %6 = load i32, i32* %4, align 4, !dbg !452
  store i32 %6, i32* %5, align 4, !dbg !452
  %7 = load i32, i32* %5, align 4, !dbg !452
  store atomic i32 %7, i32* @x release, align 4, !dbg !452
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !453
  %9 = load i32, i32* %4, align 4, !dbg !454
  call void @switches(%struct.ucontext_t* noundef %8, i32 noundef %9), !dbg !455
  ret void, !dbg !456
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @switches(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !457 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !458, metadata !DIExpression()), !dbg !459
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !460, metadata !DIExpression()), !dbg !461
  %5 = load i32, i32* %4, align 4, !dbg !462
  %6 = icmp ne i32 %5, 0, !dbg !462
  br i1 %6, label %7, label %11, !dbg !464

7:                                                ; preds = %2
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !465
  %9 = load i32, i32* %4, align 4, !dbg !466
  %10 = sub nsw i32 %9, 1, !dbg !467
  call void @switches(%struct.ucontext_t* noundef %8, i32 noundef %10), !dbg !468
  br label %14, !dbg !468

11:                                               ; preds = %2
  %12 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !469
  %13 = call i32 @setcontext(%struct.ucontext_t* noundef %12) #4, !dbg !470
  br label %14

14:                                               ; preds = %11, %7
  ret void, !dbg !471
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @undoubted_below(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !472 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  %5 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !473, metadata !DIExpression()), !dbg !474
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !475, metadata !DIExpression()), !dbg !476
  %6 = load i32, i32* %4, align 4, !dbg !477
  store i32 %6, i32* %5, align 4, !dbg !477
  %7 = load i32, i32* %5, align 4, !dbg !477
  store atomic i32 %7, i32* @x release, align 4, !dbg !477
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !478
  %9 = load i32, i32* %4, align 4, !dbg !479
  call void @switches_late(%struct.ucontext_t* noundef %8, i32 noundef %9), !dbg !480
  ret void, !dbg !481
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @switches_late(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !482 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !483, metadata !DIExpression()), !dbg !484
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !485, metadata !DIExpression()), !dbg !486
  %5 = load i32, i32* %4, align 4, !dbg !487
  %6 = icmp ne i32 %5, 0, !dbg !487
  br i1 %6, label %7, label %11, !dbg !489

7:                                                ; preds = %2
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !490
  %9 = load i32, i32* %4, align 4, !dbg !491
  %10 = sub nsw i32 %9, 1, !dbg !492
  call void @switches_late(%struct.ucontext_t* noundef %8, i32 noundef %10), !dbg !493
  br label %15, !dbg !493

11:                                               ; preds = %2
  %12 = load i32, i32* %4, align 4, !dbg !494
  call void @fences(i32 noundef %12), !dbg !495
  %13 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !496
  %14 = call i32 @setcontext(%struct.ucontext_t* noundef %13) #4, !dbg !497
  br label %15

15:                                               ; preds = %11, %7
  ret void, !dbg !498
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @undoubted(%struct.ucontext_t* noundef %0) #0 !dbg !499 {
  %2 = alloca %struct.ucontext_t*, align 8
  store %struct.ucontext_t* %0, %struct.ucontext_t** %2, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %2, metadata !502, metadata !DIExpression()), !dbg !503
  call void @outside(), !dbg !504
  %3 = load %struct.ucontext_t*, %struct.ucontext_t** %2, align 8, !dbg !505
  %4 = call i32 @setcontext(%struct.ucontext_t* noundef %3) #4, !dbg !506
  ret void, !dbg !507
}

; Function Attrs: noinline nounwind optnone uwtable
define dso_local void @undoubted_guess(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !508 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !509, metadata !DIExpression()), !dbg !510
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !511, metadata !DIExpression()), !dbg !512
  call void @outside(), !dbg !513
  %5 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !514
  %6 = load i32, i32* %4, align 4, !dbg !515
  call void @switches_on_guess(%struct.ucontext_t* noundef %5, i32 noundef %6), !dbg !516
  ret void, !dbg !517
}

; Function Attrs: noinline nounwind optnone uwtable
define internal void @switches_on_guess(%struct.ucontext_t* noundef %0, i32 noundef %1) #0 !dbg !518 {
  %3 = alloca %struct.ucontext_t*, align 8
  %4 = alloca i32, align 4
  store %struct.ucontext_t* %0, %struct.ucontext_t** %3, align 8
  call void @llvm.dbg.declare(metadata %struct.ucontext_t** %3, metadata !519, metadata !DIExpression()), !dbg !520
  store i32 %1, i32* %4, align 4
  call void @llvm.dbg.declare(metadata i32* %4, metadata !521, metadata !DIExpression()), !dbg !522
  %5 = load i32, i32* %4, align 4, !dbg !523
  %6 = icmp ne i32 %5, 0, !dbg !523
  br i1 %6, label %7, label %11, !dbg !525

7:                                                ; preds = %2
  %8 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !526
  %9 = load i32, i32* %4, align 4, !dbg !527
  %10 = sub nsw i32 %9, 1, !dbg !528
  call void @switches_on_guess(%struct.ucontext_t* noundef %8, i32 noundef %10), !dbg !529
  br label %14, !dbg !529

11:                                               ; preds = %2
  %12 = load %struct.ucontext_t*, %struct.ucontext_t** %3, align 8, !dbg !530
  %13 = call i32 @setcontext(%struct.ucontext_t* noundef %12) #4, !dbg !531
  br label %14

14:                                               ; preds = %11, %7
  ret void, !dbg !532
}

; Function Attrs: noinline nounwind optnone uwtable
define internal i32 @only_late(i32 noundef %0) #0 !dbg !533 {
  %2 = alloca i32, align 4
  %3 = alloca i32, align 4
  store i32 %0, i32* %2, align 4
  call void @llvm.dbg.declare(metadata i32* %2, metadata !534, metadata !DIExpression()), !dbg !535
  %4 = load i32, i32* %2, align 4, !dbg !536
  %5 = icmp ne i32 %4, 0, !dbg !536
  br i1 %5, label %6, label %10, !dbg !536

6:                                                ; preds = %1
  %7 = load i32, i32* %2, align 4, !dbg !537
  %8 = sub nsw i32 %7, 1, !dbg !538
  %9 = call i32 @only_late(i32 noundef %8), !dbg !539
  br label %13, !dbg !536

10:                                               ; preds = %1
  %11 = load atomic i32, i32* @x acquire, align 4, !dbg !540
  store i32 %11, i32* %3, align 4, !dbg !540
  %12 = load i32, i32* %3, align 4, !dbg !540
  br label %13, !dbg !536

13:                                               ; preds = %10, %6
  %14 = phi i32 [ %9, %6 ], [ %12, %10 ], !dbg !536
  ret i32 %14, !dbg !541
}


!llvm.dbg.cu = !{!2}
!llvm.module.flags = !{!71, !72, !73, !74, !75, !76, !77}

!0 = !DIGlobalVariableExpression(var: !1, expr: !DIExpression())
!1 = distinct !DIGlobalVariable(name: "x", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!2 = distinct !DICompileUnit(language: DW_LANG_C99, file: !3, isOptimized: false, runtimeVersion: 0, emissionKind: FullDebug, enums: !4, globals: !15, splitDebugInlining: false, nameTableKind: None)
!3 = !DIFile(filename: "-", directory: ".", checksumkind: CSK_MD5, checksum: "0ea49ce00833cc093916a84311e6bf44")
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
!15 = !{!0, !16, !22, !24, !26, !28, !30, !32, !34, !36, !38}
!16 = !DIGlobalVariableExpression(var: !17, expr: !DIExpression())
!17 = distinct !DIGlobalVariable(name: "y", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!18 = !DIFile(filename: "rules/every_rule.c", directory: ".")
!19 = !DIDerivedType(tag: DW_TAG_typedef, name: "atomic_int", file: !6, line: 92, baseType: !20)
!20 = !DIDerivedType(tag: DW_TAG_atomic_type, baseType: !21)
!21 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!22 = !DIGlobalVariableExpression(var: !23, expr: !DIExpression())
!23 = distinct !DIGlobalVariable(name: "unread", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!24 = !DIGlobalVariableExpression(var: !25, expr: !DIExpression())
!25 = distinct !DIGlobalVariable(name: "constant", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!26 = !DIGlobalVariableExpression(var: !27, expr: !DIExpression())
!27 = distinct !DIGlobalVariable(name: "owned", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!28 = !DIGlobalVariableExpression(var: !29, expr: !DIExpression())
!29 = distinct !DIGlobalVariable(name: "locked", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!30 = !DIGlobalVariableExpression(var: !31, expr: !DIExpression())
!31 = distinct !DIGlobalVariable(name: "foreign_word", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!32 = !DIGlobalVariableExpression(var: !33, expr: !DIExpression())
!33 = distinct !DIGlobalVariable(name: "foreign_sink", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!34 = !DIGlobalVariableExpression(var: !35, expr: !DIExpression())
!35 = distinct !DIGlobalVariable(name: "exported", scope: !2, file: !18, line: 12, type: !19, isLocal: false, isDefinition: true)
!36 = !DIGlobalVariableExpression(var: !37, expr: !DIExpression())
!37 = distinct !DIGlobalVariable(name: "same", scope: !2, file: !18, line: 10, type: !19, isLocal: true, isDefinition: true)
!38 = !DIGlobalVariableExpression(var: !39, expr: !DIExpression())
!39 = distinct !DIGlobalVariable(name: "lock", scope: !2, file: !18, line: 11, type: !40, isLocal: true, isDefinition: true)
!40 = !DIDerivedType(tag: DW_TAG_typedef, name: "pthread_mutex_t", file: !41, line: 72, baseType: !42)
!41 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/pthreadtypes.h", directory: "", checksumkind: CSK_MD5, checksum: "735e3bf264ff9d8f5d95898b1692fbdb")
!42 = distinct !DICompositeType(tag: DW_TAG_union_type, file: !41, line: 67, size: 320, elements: !43)
!43 = !{!44, !64, !69}
!44 = !DIDerivedType(tag: DW_TAG_member, name: "__data", scope: !42, file: !41, line: 69, baseType: !45, size: 320)
!45 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "__pthread_mutex_s", file: !46, line: 22, size: 320, elements: !47)
!46 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/struct_mutex.h", directory: "", checksumkind: CSK_MD5, checksum: "584baedd80e6041b81caae7f496091c0")
!47 = !{!48, !49, !50, !51, !52, !53, !55, !56}
!48 = !DIDerivedType(tag: DW_TAG_member, name: "__lock", scope: !45, file: !46, line: 24, baseType: !21, size: 32)
!49 = !DIDerivedType(tag: DW_TAG_member, name: "__count", scope: !45, file: !46, line: 25, baseType: !7, size: 32, offset: 32)
!50 = !DIDerivedType(tag: DW_TAG_member, name: "__owner", scope: !45, file: !46, line: 26, baseType: !21, size: 32, offset: 64)
!51 = !DIDerivedType(tag: DW_TAG_member, name: "__nusers", scope: !45, file: !46, line: 28, baseType: !7, size: 32, offset: 96)
!52 = !DIDerivedType(tag: DW_TAG_member, name: "__kind", scope: !45, file: !46, line: 32, baseType: !21, size: 32, offset: 128)
!53 = !DIDerivedType(tag: DW_TAG_member, name: "__spins", scope: !45, file: !46, line: 34, baseType: !54, size: 16, offset: 160)
!54 = !DIBasicType(name: "short", size: 16, encoding: DW_ATE_signed)
!55 = !DIDerivedType(tag: DW_TAG_member, name: "__elision", scope: !45, file: !46, line: 35, baseType: !54, size: 16, offset: 176)
!56 = !DIDerivedType(tag: DW_TAG_member, name: "__list", scope: !45, file: !46, line: 36, baseType: !57, size: 128, offset: 192)
!57 = !DIDerivedType(tag: DW_TAG_typedef, name: "__pthread_list_t", file: !58, line: 55, baseType: !59)
!58 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/thread-shared-types.h", directory: "", checksumkind: CSK_MD5, checksum: "04c81e86d34dad9c99ad006d32e47a0d")
!59 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "__pthread_internal_list", file: !58, line: 51, size: 128, elements: !60)
!60 = !{!61, !63}
!61 = !DIDerivedType(tag: DW_TAG_member, name: "__prev", scope: !59, file: !58, line: 53, baseType: !62, size: 64)
!62 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !59, size: 64)
!63 = !DIDerivedType(tag: DW_TAG_member, name: "__next", scope: !59, file: !58, line: 54, baseType: !62, size: 64, offset: 64)
!64 = !DIDerivedType(tag: DW_TAG_member, name: "__size", scope: !42, file: !41, line: 70, baseType: !65, size: 320)
!65 = !DICompositeType(tag: DW_TAG_array_type, baseType: !66, size: 320, elements: !67)
!66 = !DIBasicType(name: "char", size: 8, encoding: DW_ATE_signed_char)
!67 = !{!68}
!68 = !DISubrange(count: 40)
!69 = !DIDerivedType(tag: DW_TAG_member, name: "__align", scope: !42, file: !41, line: 71, baseType: !70, size: 64)
!70 = !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed)
!71 = !{i32 7, !"Dwarf Version", i32 5}
!72 = !{i32 2, !"Debug Info Version", i32 3}
!73 = !{i32 1, !"wchar_size", i32 4}
!74 = !{i32 7, !"PIC Level", i32 2}
!75 = !{i32 7, !"PIE Level", i32 2}
!76 = !{i32 7, !"uwtable", i32 1}
!77 = !{i32 7, !"frame-pointer", i32 2}
!78 = distinct !DISubprogram(name: "left", scope: !18, file: !18, line: 43, type: !79, scopeLine: 43, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!79 = !DISubroutineType(types: !80)
!80 = !{!21, !21}
!81 = !{}
!82 = !DILocalVariable(name: "n", arg: 1, scope: !78, file: !18, line: 43, type: !21)
!83 = !DILocation(line: 43, column: 14, scope: !78)
!84 = !DILocation(line: 44, column: 5, scope: !78)
!85 = !DILocation(line: 45, column: 12, scope: !78)
!86 = !DILocation(line: 45, column: 5, scope: !78)
!87 = !DILocation(line: 46, column: 12, scope: !78)
!88 = !DILocation(line: 46, column: 5, scope: !78)
!89 = distinct !DISubprogram(name: "passes", scope: !18, file: !18, line: 17, type: !90, scopeLine: 17, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!90 = !DISubroutineType(types: !91)
!91 = !{null, !21}
!92 = !DILocalVariable(name: "n", arg: 1, scope: !89, file: !18, line: 17, type: !21)
!93 = !DILocation(line: 17, column: 24, scope: !89)
!94 = !DILocation(line: 17, column: 33, scope: !95)
!95 = distinct !DILexicalBlock(scope: !89, file: !18, line: 17, column: 33)
!96 = !DILocation(line: 17, column: 33, scope: !89)
!97 = !DILocation(line: 17, column: 43, scope: !95)
!98 = !DILocation(line: 17, column: 45, scope: !95)
!99 = !DILocation(line: 17, column: 36, scope: !95)
!100 = !DILocation(line: 17, column: 56, scope: !95)
!101 = !DILocation(line: 17, column: 70, scope: !89)
!102 = distinct !DISubprogram(name: "right", scope: !18, file: !18, line: 48, type: !79, scopeLine: 48, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!103 = !DILocalVariable(name: "n", arg: 1, scope: !102, file: !18, line: 48, type: !21)
!104 = !DILocation(line: 48, column: 15, scope: !102)
!105 = !DILocation(line: 48, column: 20, scope: !102)
!106 = !DILocation(line: 48, column: 48, scope: !102)
!107 = !DILocation(line: 48, column: 41, scope: !102)
!108 = distinct !DISubprogram(name: "fenced", scope: !18, file: !18, line: 49, type: !79, scopeLine: 49, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!109 = !DILocalVariable(name: "n", arg: 1, scope: !108, file: !18, line: 49, type: !21)
!110 = !DILocation(line: 49, column: 16, scope: !108)
!111 = !DILocation(line: 49, column: 21, scope: !108)
!112 = !DILocation(line: 49, column: 39, scope: !108)
!113 = !DILocation(line: 49, column: 32, scope: !108)
!114 = !DILocation(line: 49, column: 50, scope: !108)
!115 = !DILocation(line: 49, column: 43, scope: !108)
!116 = distinct !DISubprogram(name: "fences", scope: !18, file: !18, line: 18, type: !90, scopeLine: 18, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!117 = !DILocalVariable(name: "n", arg: 1, scope: !116, file: !18, line: 18, type: !21)
!118 = !DILocation(line: 18, column: 24, scope: !116)
!119 = !DILocation(line: 18, column: 33, scope: !120)
!120 = distinct !DILexicalBlock(scope: !116, file: !18, line: 18, column: 33)
!121 = !DILocation(line: 18, column: 33, scope: !116)
!122 = !DILocation(line: 18, column: 43, scope: !120)
!123 = !DILocation(line: 18, column: 45, scope: !120)
!124 = !DILocation(line: 18, column: 36, scope: !120)
!125 = !DILocation(line: 18, column: 56, scope: !120)
!126 = !DILocation(line: 18, column: 99, scope: !116)
!127 = distinct !DISubprogram(name: "up_and_down", scope: !18, file: !18, line: 50, type: !79, scopeLine: 50, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!128 = !DILocalVariable(name: "n", arg: 1, scope: !127, file: !18, line: 50, type: !21)
!129 = !DILocation(line: 50, column: 21, scope: !127)
!130 = !DILocation(line: 50, column: 33, scope: !127)
!131 = !DILocation(line: 50, column: 26, scope: !127)
!132 = !DILocation(line: 50, column: 57, scope: !127)
!133 = !DILocation(line: 50, column: 44, scope: !127)
!134 = !DILocation(line: 50, column: 37, scope: !127)
!135 = distinct !DISubprogram(name: "stores", scope: !18, file: !18, line: 19, type: !90, scopeLine: 19, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!136 = !DILocalVariable(name: "n", arg: 1, scope: !135, file: !18, line: 19, type: !21)
!137 = !DILocation(line: 19, column: 24, scope: !135)
!138 = !DILocation(line: 19, column: 33, scope: !139)
!139 = distinct !DILexicalBlock(scope: !135, file: !18, line: 19, column: 33)
!140 = !DILocation(line: 19, column: 33, scope: !135)
!141 = !DILocation(line: 19, column: 43, scope: !139)
!142 = !DILocation(line: 19, column: 45, scope: !139)
!143 = !DILocation(line: 19, column: 36, scope: !139)
!144 = !DILocation(line: 19, column: 56, scope: !139)
!145 = !DILocation(line: 19, column: 67, scope: !135)
!146 = distinct !DISubprogram(name: "loads_deeper", scope: !18, file: !18, line: 21, type: !79, scopeLine: 21, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!147 = !DILocalVariable(name: "n", arg: 1, scope: !146, file: !18, line: 21, type: !21)
!148 = !DILocation(line: 21, column: 29, scope: !146)
!149 = !DILocation(line: 21, column: 41, scope: !146)
!150 = !DILocation(line: 21, column: 43, scope: !146)
!151 = !DILocation(line: 21, column: 62, scope: !146)
!152 = !DILocation(line: 21, column: 64, scope: !146)
!153 = !DILocation(line: 21, column: 49, scope: !146)
!154 = !DILocation(line: 21, column: 77, scope: !146)
!155 = !DILocation(line: 21, column: 71, scope: !146)
!156 = !DILocation(line: 21, column: 34, scope: !146)
!157 = distinct !DISubprogram(name: "fenced_below", scope: !18, file: !18, line: 51, type: !79, scopeLine: 51, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!158 = !DILocalVariable(name: "n", arg: 1, scope: !157, file: !18, line: 51, type: !21)
!159 = !DILocation(line: 51, column: 22, scope: !157)
!160 = !DILocation(line: 51, column: 27, scope: !157)
!161 = !DILocation(line: 51, column: 56, scope: !157)
!162 = !DILocation(line: 51, column: 45, scope: !157)
!163 = !DILocation(line: 51, column: 38, scope: !157)
!164 = distinct !DISubprogram(name: "loads_late", scope: !18, file: !18, line: 22, type: !79, scopeLine: 22, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!165 = !DILocalVariable(name: "n", arg: 1, scope: !164, file: !18, line: 22, type: !21)
!166 = !DILocation(line: 22, column: 27, scope: !164)
!167 = !DILocation(line: 22, column: 39, scope: !164)
!168 = !DILocation(line: 22, column: 54, scope: !164)
!169 = !DILocation(line: 22, column: 56, scope: !164)
!170 = !DILocation(line: 22, column: 43, scope: !164)
!171 = !DILocation(line: 22, column: 71, scope: !164)
!172 = !DILocation(line: 22, column: 64, scope: !164)
!173 = !DILocation(line: 22, column: 75, scope: !164)
!174 = !DILocation(line: 22, column: 32, scope: !164)
!175 = distinct !DISubprogram(name: "fenced_further_below", scope: !18, file: !18, line: 52, type: !79, scopeLine: 52, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!176 = !DILocalVariable(name: "n", arg: 1, scope: !175, file: !18, line: 52, type: !21)
!177 = !DILocation(line: 52, column: 30, scope: !175)
!178 = !DILocation(line: 52, column: 35, scope: !175)
!179 = !DILocation(line: 52, column: 64, scope: !175)
!180 = !DILocation(line: 52, column: 53, scope: !175)
!181 = !DILocation(line: 52, column: 46, scope: !175)
!182 = distinct !DISubprogram(name: "calls_late", scope: !18, file: !18, line: 24, type: !79, scopeLine: 24, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!183 = !DILocalVariable(name: "n", arg: 1, scope: !182, file: !18, line: 24, type: !21)
!184 = !DILocation(line: 24, column: 27, scope: !182)
!185 = !DILocation(line: 24, column: 39, scope: !182)
!186 = !DILocation(line: 24, column: 41, scope: !182)
!187 = !DILocation(line: 24, column: 58, scope: !182)
!188 = !DILocation(line: 24, column: 60, scope: !182)
!189 = !DILocation(line: 24, column: 47, scope: !182)
!190 = !DILocation(line: 24, column: 75, scope: !182)
!191 = !DILocation(line: 24, column: 68, scope: !182)
!192 = !DILocation(line: 24, column: 89, scope: !182)
!193 = !DILocation(line: 24, column: 79, scope: !182)
!194 = !DILocation(line: 24, column: 32, scope: !182)
!195 = distinct !DISubprogram(name: "recursions", scope: !18, file: !18, line: 53, type: !79, scopeLine: 53, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!196 = !DILocalVariable(name: "n", arg: 1, scope: !195, file: !18, line: 53, type: !21)
!197 = !DILocation(line: 53, column: 20, scope: !195)
!198 = !DILocation(line: 53, column: 48, scope: !195)
!199 = !DILocation(line: 53, column: 32, scope: !195)
!200 = !DILocation(line: 53, column: 70, scope: !195)
!201 = !DILocation(line: 53, column: 53, scope: !195)
!202 = !DILocation(line: 53, column: 51, scope: !195)
!203 = !DILocation(line: 53, column: 90, scope: !195)
!204 = !DILocation(line: 53, column: 75, scope: !195)
!205 = !DILocation(line: 53, column: 73, scope: !195)
!206 = !DILocation(line: 53, column: 25, scope: !195)
!207 = distinct !DISubprogram(name: "after_recursion", scope: !18, file: !18, line: 32, type: !79, scopeLine: 32, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!208 = !DILocalVariable(name: "n", arg: 1, scope: !207, file: !18, line: 32, type: !21)
!209 = !DILocation(line: 32, column: 32, scope: !207)
!210 = !DILocation(line: 32, column: 44, scope: !207)
!211 = !DILocation(line: 32, column: 64, scope: !207)
!212 = !DILocation(line: 32, column: 66, scope: !207)
!213 = !DILocation(line: 32, column: 48, scope: !207)
!214 = !DILocation(line: 32, column: 73, scope: !207)
!215 = !DILocation(line: 32, column: 71, scope: !207)
!216 = !DILocation(line: 32, column: 37, scope: !207)
!217 = distinct !DISubprogram(name: "fenced_recursion", scope: !18, file: !18, line: 33, type: !79, scopeLine: 33, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!218 = !DILocalVariable(name: "n", arg: 1, scope: !217, file: !18, line: 33, type: !21)
!219 = !DILocation(line: 33, column: 33, scope: !217)
!220 = !DILocation(line: 34, column: 9, scope: !221)
!221 = distinct !DILexicalBlock(scope: !217, file: !18, line: 34, column: 9)
!222 = !DILocation(line: 34, column: 9, scope: !217)
!223 = !DILocation(line: 34, column: 36, scope: !221)
!224 = !DILocation(line: 34, column: 38, scope: !221)
!225 = !DILocation(line: 34, column: 19, scope: !221)
!226 = !DILocation(line: 34, column: 45, scope: !221)
!227 = !DILocation(line: 34, column: 43, scope: !221)
!228 = !DILocation(line: 34, column: 12, scope: !221)
!229 = !DILocation(line: 35, column: 12, scope: !217)
!230 = !DILocation(line: 35, column: 5, scope: !217)
!231 = !DILocation(line: 36, column: 5, scope: !217)
!232 = !DILocation(line: 37, column: 1, scope: !217)
!233 = distinct !DISubprogram(name: "late_recursion", scope: !18, file: !18, line: 38, type: !79, scopeLine: 38, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!234 = !DILocalVariable(name: "n", arg: 1, scope: !233, file: !18, line: 38, type: !21)
!235 = !DILocation(line: 38, column: 31, scope: !233)
!236 = !DILocation(line: 39, column: 9, scope: !237)
!237 = distinct !DILexicalBlock(scope: !233, file: !18, line: 39, column: 9)
!238 = !DILocation(line: 39, column: 9, scope: !233)
!239 = !DILocation(line: 39, column: 26, scope: !237)
!240 = !DILocation(line: 39, column: 19, scope: !237)
!241 = !DILocation(line: 39, column: 45, scope: !237)
!242 = !DILocation(line: 39, column: 47, scope: !237)
!243 = !DILocation(line: 39, column: 30, scope: !237)
!244 = !DILocation(line: 39, column: 54, scope: !237)
!245 = !DILocation(line: 39, column: 52, scope: !237)
!246 = !DILocation(line: 39, column: 12, scope: !237)
!247 = !DILocation(line: 40, column: 5, scope: !233)
!248 = !DILocation(line: 41, column: 1, scope: !233)
!249 = distinct !DISubprogram(name: "forwarded", scope: !18, file: !18, line: 54, type: !250, scopeLine: 54, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!250 = !DISubroutineType(types: !251)
!251 = !{!21, !252, !21}
!252 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !253, size: 64)
!253 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "ring", file: !18, line: 13, size: 128, elements: !254)
!254 = !{!255, !256, !257, !258}
!255 = !DIDerivedType(tag: DW_TAG_member, name: "head", scope: !253, file: !18, line: 13, baseType: !19, size: 32)
!256 = !DIDerivedType(tag: DW_TAG_member, name: "tail", scope: !253, file: !18, line: 13, baseType: !19, size: 32, offset: 32)
!257 = !DIDerivedType(tag: DW_TAG_member, name: "flags", scope: !253, file: !18, line: 13, baseType: !19, size: 32, offset: 64)
!258 = !DIDerivedType(tag: DW_TAG_member, name: "doorbell", scope: !253, file: !18, line: 13, baseType: !19, size: 32, offset: 96)
!259 = !DILocalVariable(name: "ring", arg: 1, scope: !249, file: !18, line: 54, type: !252)
!260 = !DILocation(line: 54, column: 28, scope: !249)
!261 = !DILocalVariable(name: "n", arg: 2, scope: !249, file: !18, line: 54, type: !21)
!262 = !DILocation(line: 54, column: 38, scope: !249)
!263 = !DILocation(line: 54, column: 43, scope: !249)
!264 = !DILocation(line: 54, column: 70, scope: !249)
!265 = !DILocation(line: 54, column: 63, scope: !249)
!266 = distinct !DISubprogram(name: "forwarded_global", scope: !18, file: !18, line: 55, type: !79, scopeLine: 55, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!267 = !DILocalVariable(name: "n", arg: 1, scope: !266, file: !18, line: 55, type: !21)
!268 = !DILocation(line: 55, column: 26, scope: !266)
!269 = !DILocation(line: 55, column: 31, scope: !266)
!270 = !DILocation(line: 55, column: 55, scope: !266)
!271 = !DILocation(line: 55, column: 49, scope: !266)
!272 = !DILocation(line: 55, column: 42, scope: !266)
!273 = distinct !DISubprogram(name: "loads", scope: !18, file: !18, line: 20, type: !79, scopeLine: 20, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!274 = !DILocalVariable(name: "n", arg: 1, scope: !273, file: !18, line: 20, type: !21)
!275 = !DILocation(line: 20, column: 22, scope: !273)
!276 = !DILocation(line: 20, column: 34, scope: !273)
!277 = !DILocation(line: 20, column: 44, scope: !273)
!278 = !DILocation(line: 20, column: 46, scope: !273)
!279 = !DILocation(line: 20, column: 38, scope: !273)
!280 = !DILocation(line: 20, column: 53, scope: !273)
!281 = !DILocation(line: 20, column: 27, scope: !273)
!282 = distinct !DISubprogram(name: "to_peer", scope: !18, file: !18, line: 56, type: !250, scopeLine: 56, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!283 = !DILocalVariable(name: "ring", arg: 1, scope: !282, file: !18, line: 56, type: !252)
!284 = !DILocation(line: 56, column: 26, scope: !282)
!285 = !DILocalVariable(name: "n", arg: 2, scope: !282, file: !18, line: 56, type: !21)
!286 = !DILocation(line: 56, column: 36, scope: !282)
!287 = !DILocation(line: 56, column: 41, scope: !282)
!288 = !DILocation(line: 56, column: 68, scope: !282)
!289 = !DILocation(line: 56, column: 61, scope: !282)
!290 = distinct !DISubprogram(name: "unobserved", scope: !18, file: !18, line: 57, type: !291, scopeLine: 57, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!291 = !DISubroutineType(types: !292)
!292 = !{!21, !252}
!293 = !DILocalVariable(name: "ring", arg: 1, scope: !290, file: !18, line: 57, type: !252)
!294 = !DILocation(line: 57, column: 29, scope: !290)
!295 = !DILocation(line: 57, column: 37, scope: !290)
!296 = !DILocation(line: 57, column: 68, scope: !290)
!297 = !DILocation(line: 57, column: 77, scope: !290)
!298 = !DILocation(line: 57, column: 75, scope: !290)
!299 = !DILocation(line: 57, column: 61, scope: !290)
!300 = distinct !DISubprogram(name: "alone", scope: !18, file: !18, line: 58, type: !79, scopeLine: 58, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!301 = !DILocalVariable(name: "n", arg: 1, scope: !300, file: !18, line: 58, type: !21)
!302 = !DILocation(line: 58, column: 15, scope: !300)
!303 = !DILocation(line: 58, column: 20, scope: !300)
!304 = !DILocation(line: 58, column: 43, scope: !300)
!305 = !DILocation(line: 58, column: 36, scope: !300)
!306 = distinct !DISubprogram(name: "owner_step", scope: !18, file: !18, line: 59, type: !79, scopeLine: 59, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!307 = !DILocalVariable(name: "n", arg: 1, scope: !306, file: !18, line: 59, type: !21)
!308 = !DILocation(line: 59, column: 20, scope: !306)
!309 = !DILocation(line: 59, column: 25, scope: !306)
!310 = !DILocation(line: 59, column: 47, scope: !306)
!311 = !DILocation(line: 59, column: 56, scope: !306)
!312 = !DILocation(line: 59, column: 54, scope: !306)
!313 = !DILocation(line: 59, column: 40, scope: !306)
!314 = distinct !DISubprogram(name: "under_lock", scope: !18, file: !18, line: 60, type: !79, scopeLine: 60, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!315 = !DILocalVariable(name: "n", arg: 1, scope: !314, file: !18, line: 60, type: !21)
!316 = !DILocation(line: 60, column: 20, scope: !314)
!317 = !DILocation(line: 61, column: 5, scope: !314)
!318 = !DILocation(line: 62, column: 5, scope: !314)
!319 = !DILocation(line: 63, column: 9, scope: !314)
!320 = !DILocation(line: 63, column: 18, scope: !314)
!321 = !DILocation(line: 63, column: 16, scope: !314)
!322 = !DILocation(line: 63, column: 7, scope: !314)
!323 = !DILocation(line: 64, column: 5, scope: !314)
!324 = !DILocation(line: 65, column: 12, scope: !314)
!325 = !DILocation(line: 65, column: 5, scope: !314)
!326 = distinct !DISubprogram(name: "by_contract", scope: !18, file: !18, line: 67, type: !327, scopeLine: 67, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!327 = !DISubroutineType(types: !328)
!328 = !{!21}
!329 = !DILocation(line: 67, column: 25, scope: !326)
!330 = !DILocation(line: 67, column: 54, scope: !326)
!331 = !DILocation(line: 67, column: 47, scope: !326)
!332 = distinct !DISubprogram(name: "guessed", scope: !18, file: !18, line: 68, type: !79, scopeLine: 68, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!333 = !DILocalVariable(name: "n", arg: 1, scope: !332, file: !18, line: 68, type: !21)
!334 = !DILocation(line: 68, column: 17, scope: !332)
!335 = !DILocation(line: 68, column: 22, scope: !332)
!336 = !DILocation(line: 68, column: 40, scope: !332)
!337 = !DILocation(line: 68, column: 51, scope: !332)
!338 = !DILocation(line: 68, column: 69, scope: !332)
!339 = !DILocation(line: 68, column: 62, scope: !332)
!340 = distinct !DISubprogram(name: "only_guessed", scope: !18, file: !18, line: 69, type: !341, scopeLine: 69, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!341 = !DISubroutineType(types: !342)
!342 = !{null}
!343 = !DILocation(line: 69, column: 27, scope: !340)
!344 = !DILocation(line: 69, column: 38, scope: !340)
!345 = distinct !DISubprogram(name: "doubted", scope: !18, file: !18, line: 70, type: !346, scopeLine: 70, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!346 = !DISubroutineType(types: !347)
!347 = !{null, !348, !21}
!348 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !349, size: 64)
!349 = !DIDerivedType(tag: DW_TAG_typedef, name: "ucontext_t", file: !350, line: 151, baseType: !351)
!350 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/sys/ucontext.h", directory: "", checksumkind: CSK_MD5, checksum: "e50c6447e448129a19ec253aba3aa84b")
!351 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "ucontext_t", file: !350, line: 142, size: 7744, elements: !352)
!352 = !{!353, !355, !357, !368, !427, !436, !437}
!353 = !DIDerivedType(tag: DW_TAG_member, name: "uc_flags", scope: !351, file: !350, line: 144, baseType: !354, size: 64)
!354 = !DIBasicType(name: "unsigned long", size: 64, encoding: DW_ATE_unsigned)
!355 = !DIDerivedType(tag: DW_TAG_member, name: "uc_link", scope: !351, file: !350, line: 145, baseType: !356, size: 64, offset: 64)
!356 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !351, size: 64)
!357 = !DIDerivedType(tag: DW_TAG_member, name: "uc_stack", scope: !351, file: !350, line: 146, baseType: !358, size: 192, offset: 128)
!358 = !DIDerivedType(tag: DW_TAG_typedef, name: "stack_t", file: !359, line: 31, baseType: !360)
!359 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/types/stack_t.h", directory: "", checksumkind: CSK_MD5, checksum: "eeff930a73856e9b6c572a8c9acd2761")
!360 = distinct !DICompositeType(tag: DW_TAG_structure_type, file: !359, line: 26, size: 192, elements: !361)
!361 = !{!362, !364, !365}
!362 = !DIDerivedType(tag: DW_TAG_member, name: "ss_sp", scope: !360, file: !359, line: 28, baseType: !363, size: 64)
!363 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: null, size: 64)
!364 = !DIDerivedType(tag: DW_TAG_member, name: "ss_flags", scope: !360, file: !359, line: 29, baseType: !21, size: 32, offset: 64)
!365 = !DIDerivedType(tag: DW_TAG_member, name: "ss_size", scope: !360, file: !359, line: 30, baseType: !366, size: 64, offset: 128)
!366 = !DIDerivedType(tag: DW_TAG_typedef, name: "size_t", file: !367, line: 46, baseType: !354)
!367 = !DIFile(filename: "/usr/lib/llvm-14/lib/clang/14.0.6/include/stddef.h", directory: "", checksumkind: CSK_MD5, checksum: "2499dd2361b915724b073282bea3a7bc")
!368 = !DIDerivedType(tag: DW_TAG_member, name: "uc_mcontext", scope: !351, file: !350, line: 147, baseType: !369, size: 2048, offset: 320)
!369 = !DIDerivedType(tag: DW_TAG_typedef, name: "mcontext_t", file: !350, line: 139, baseType: !370)
!370 = distinct !DICompositeType(tag: DW_TAG_structure_type, file: !350, line: 133, size: 2048, elements: !371)
!371 = !{!372, !379, !424}
!372 = !DIDerivedType(tag: DW_TAG_member, name: "gregs", scope: !370, file: !350, line: 135, baseType: !373, size: 1472)
!373 = !DIDerivedType(tag: DW_TAG_typedef, name: "gregset_t", file: !350, line: 46, baseType: !374)
!374 = !DICompositeType(tag: DW_TAG_array_type, baseType: !375, size: 1472, elements: !377)
!375 = !DIDerivedType(tag: DW_TAG_typedef, name: "greg_t", file: !350, line: 37, baseType: !376)
!376 = !DIBasicType(name: "long long", size: 64, encoding: DW_ATE_signed)
!377 = !{!378}
!378 = !DISubrange(count: 23)
!379 = !DIDerivedType(tag: DW_TAG_member, name: "fpregs", scope: !370, file: !350, line: 137, baseType: !380, size: 64, offset: 1472)
!380 = !DIDerivedType(tag: DW_TAG_typedef, name: "fpregset_t", file: !350, line: 130, baseType: !381)
!381 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !382, size: 64)
!382 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "_libc_fpstate", file: !350, line: 113, size: 4096, elements: !383)
!383 = !{!384, !388, !389, !390, !391, !393, !394, !396, !397, !412, !420}
!384 = !DIDerivedType(tag: DW_TAG_member, name: "cwd", scope: !382, file: !350, line: 116, baseType: !385, size: 16)
!385 = !DIDerivedType(tag: DW_TAG_typedef, name: "__uint16_t", file: !386, line: 40, baseType: !387)
!386 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/types.h", directory: "", checksumkind: CSK_MD5, checksum: "d108b5f93a74c50510d7d9bc0ab36df9")
!387 = !DIBasicType(name: "unsigned short", size: 16, encoding: DW_ATE_unsigned)
!388 = !DIDerivedType(tag: DW_TAG_member, name: "swd", scope: !382, file: !350, line: 117, baseType: !385, size: 16, offset: 16)
!389 = !DIDerivedType(tag: DW_TAG_member, name: "ftw", scope: !382, file: !350, line: 118, baseType: !385, size: 16, offset: 32)
!390 = !DIDerivedType(tag: DW_TAG_member, name: "fop", scope: !382, file: !350, line: 119, baseType: !385, size: 16, offset: 48)
!391 = !DIDerivedType(tag: DW_TAG_member, name: "rip", scope: !382, file: !350, line: 120, baseType: !392, size: 64, offset: 64)
!392 = !DIDerivedType(tag: DW_TAG_typedef, name: "__uint64_t", file: !386, line: 45, baseType: !354)
!393 = !DIDerivedType(tag: DW_TAG_member, name: "rdp", scope: !382, file: !350, line: 121, baseType: !392, size: 64, offset: 128)
!394 = !DIDerivedType(tag: DW_TAG_member, name: "mxcsr", scope: !382, file: !350, line: 122, baseType: !395, size: 32, offset: 192)
!395 = !DIDerivedType(tag: DW_TAG_typedef, name: "__uint32_t", file: !386, line: 42, baseType: !7)
!396 = !DIDerivedType(tag: DW_TAG_member, name: "mxcr_mask", scope: !382, file: !350, line: 123, baseType: !395, size: 32, offset: 224)
!397 = !DIDerivedType(tag: DW_TAG_member, name: "_st", scope: !382, file: !350, line: 124, baseType: !398, size: 1024, offset: 256)
!398 = !DICompositeType(tag: DW_TAG_array_type, baseType: !399, size: 1024, elements: !410)
!399 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "_libc_fpxreg", file: !350, line: 101, size: 128, elements: !400)
!400 = !{!401, !405, !406}
!401 = !DIDerivedType(tag: DW_TAG_member, name: "significand", scope: !399, file: !350, line: 103, baseType: !402, size: 64)
!402 = !DICompositeType(tag: DW_TAG_array_type, baseType: !387, size: 64, elements: !403)
!403 = !{!404}
!404 = !DISubrange(count: 4)
!405 = !DIDerivedType(tag: DW_TAG_member, name: "exponent", scope: !399, file: !350, line: 104, baseType: !387, size: 16, offset: 64)
!406 = !DIDerivedType(tag: DW_TAG_member, name: "__glibc_reserved1", scope: !399, file: !350, line: 105, baseType: !407, size: 48, offset: 80)
!407 = !DICompositeType(tag: DW_TAG_array_type, baseType: !387, size: 48, elements: !408)
!408 = !{!409}
!409 = !DISubrange(count: 3)
!410 = !{!411}
!411 = !DISubrange(count: 8)
!412 = !DIDerivedType(tag: DW_TAG_member, name: "_xmm", scope: !382, file: !350, line: 125, baseType: !413, size: 2048, offset: 1280)
!413 = !DICompositeType(tag: DW_TAG_array_type, baseType: !414, size: 2048, elements: !418)
!414 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "_libc_xmmreg", file: !350, line: 108, size: 128, elements: !415)
!415 = !{!416}
!416 = !DIDerivedType(tag: DW_TAG_member, name: "element", scope: !414, file: !350, line: 110, baseType: !417, size: 128)
!417 = !DICompositeType(tag: DW_TAG_array_type, baseType: !395, size: 128, elements: !403)
!418 = !{!419}
!419 = !DISubrange(count: 16)
!420 = !DIDerivedType(tag: DW_TAG_member, name: "__glibc_reserved1", scope: !382, file: !350, line: 126, baseType: !421, size: 768, offset: 3328)
!421 = !DICompositeType(tag: DW_TAG_array_type, baseType: !395, size: 768, elements: !422)
!422 = !{!423}
!423 = !DISubrange(count: 24)
!424 = !DIDerivedType(tag: DW_TAG_member, name: "__reserved1", scope: !370, file: !350, line: 138, baseType: !425, size: 512, offset: 1536)
!425 = !DICompositeType(tag: DW_TAG_array_type, baseType: !426, size: 512, elements: !410)
!426 = !DIBasicType(name: "unsigned long long", size: 64, encoding: DW_ATE_unsigned)
!427 = !DIDerivedType(tag: DW_TAG_member, name: "uc_sigmask", scope: !351, file: !350, line: 148, baseType: !428, size: 1024, offset: 2368)
!428 = !DIDerivedType(tag: DW_TAG_typedef, name: "sigset_t", file: !429, line: 7, baseType: !430)
!429 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/types/sigset_t.h", directory: "", checksumkind: CSK_MD5, checksum: "c2b978aaf49d5c0e2b1e9c2e1b7f7848")
!430 = !DIDerivedType(tag: DW_TAG_typedef, name: "__sigset_t", file: !431, line: 8, baseType: !432)
!431 = !DIFile(filename: "/usr/include/x86_64-linux-gnu/bits/types/__sigset_t.h", directory: "", checksumkind: CSK_MD5, checksum: "acc6b14c0967857fec362a8d433e1cf2")
!432 = distinct !DICompositeType(tag: DW_TAG_structure_type, file: !431, line: 5, size: 1024, elements: !433)
!433 = !{!434}
!434 = !DIDerivedType(tag: DW_TAG_member, name: "__val", scope: !432, file: !431, line: 7, baseType: !435, size: 1024)
!435 = !DICompositeType(tag: DW_TAG_array_type, baseType: !354, size: 1024, elements: !418)
!436 = !DIDerivedType(tag: DW_TAG_member, name: "__fpregs_mem", scope: !351, file: !350, line: 149, baseType: !382, size: 4096, offset: 3392)
!437 = !DIDerivedType(tag: DW_TAG_member, name: "__ssp", scope: !351, file: !350, line: 150, baseType: !438, size: 256, offset: 7488)
!438 = !DICompositeType(tag: DW_TAG_array_type, baseType: !426, size: 256, elements: !403)
!439 = !DILocalVariable(name: "to", arg: 1, scope: !345, file: !18, line: 70, type: !348)
!440 = !DILocation(line: 70, column: 26, scope: !345)
!441 = !DILocalVariable(name: "n", arg: 2, scope: !345, file: !18, line: 70, type: !21)
!442 = !DILocation(line: 70, column: 34, scope: !345)
!443 = !DILocation(line: 70, column: 39, scope: !345)
!444 = !DILocation(line: 70, column: 61, scope: !345)
!445 = !DILocation(line: 70, column: 50, scope: !345)
!446 = !DILocation(line: 70, column: 66, scope: !345)
!447 = distinct !DISubprogram(name: "doubted_below", scope: !18, file: !18, line: 71, type: !346, scopeLine: 71, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!448 = !DILocalVariable(name: "to", arg: 1, scope: !447, file: !18, line: 71, type: !348)
!449 = !DILocation(line: 71, column: 32, scope: !447)
!450 = !DILocalVariable(name: "n", arg: 2, scope: !447, file: !18, line: 71, type: !21)
!451 = !DILocation(line: 71, column: 40, scope: !447)
!452 = !DILocation(line: 71, column: 45, scope: !447)
!453 = !DILocation(line: 71, column: 65, scope: !447)
!454 = !DILocation(line: 71, column: 69, scope: !447)
!455 = !DILocation(line: 71, column: 56, scope: !447)
!456 = !DILocation(line: 71, column: 73, scope: !447)
!457 = distinct !DISubprogram(name: "switches", scope: !18, file: !18, line: 25, type: !346, scopeLine: 25, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!458 = !DILocalVariable(name: "to", arg: 1, scope: !457, file: !18, line: 25, type: !348)
!459 = !DILocation(line: 25, column: 34, scope: !457)
!460 = !DILocalVariable(name: "n", arg: 2, scope: !457, file: !18, line: 25, type: !21)
!461 = !DILocation(line: 25, column: 42, scope: !457)
!462 = !DILocation(line: 25, column: 51, scope: !463)
!463 = distinct !DILexicalBlock(scope: !457, file: !18, line: 25, column: 51)
!464 = !DILocation(line: 25, column: 51, scope: !457)
!465 = !DILocation(line: 25, column: 63, scope: !463)
!466 = !DILocation(line: 25, column: 67, scope: !463)
!467 = !DILocation(line: 25, column: 69, scope: !463)
!468 = !DILocation(line: 25, column: 54, scope: !463)
!469 = !DILocation(line: 25, column: 91, scope: !463)
!470 = !DILocation(line: 25, column: 80, scope: !463)
!471 = !DILocation(line: 25, column: 96, scope: !457)
!472 = distinct !DISubprogram(name: "undoubted_below", scope: !18, file: !18, line: 72, type: !346, scopeLine: 72, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!473 = !DILocalVariable(name: "to", arg: 1, scope: !472, file: !18, line: 72, type: !348)
!474 = !DILocation(line: 72, column: 34, scope: !472)
!475 = !DILocalVariable(name: "n", arg: 2, scope: !472, file: !18, line: 72, type: !21)
!476 = !DILocation(line: 72, column: 42, scope: !472)
!477 = !DILocation(line: 72, column: 47, scope: !472)
!478 = !DILocation(line: 72, column: 72, scope: !472)
!479 = !DILocation(line: 72, column: 76, scope: !472)
!480 = !DILocation(line: 72, column: 58, scope: !472)
!481 = !DILocation(line: 72, column: 80, scope: !472)
!482 = distinct !DISubprogram(name: "switches_late", scope: !18, file: !18, line: 26, type: !346, scopeLine: 26, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!483 = !DILocalVariable(name: "to", arg: 1, scope: !482, file: !18, line: 26, type: !348)
!484 = !DILocation(line: 26, column: 39, scope: !482)
!485 = !DILocalVariable(name: "n", arg: 2, scope: !482, file: !18, line: 26, type: !21)
!486 = !DILocation(line: 26, column: 47, scope: !482)
!487 = !DILocation(line: 27, column: 9, scope: !488)
!488 = distinct !DILexicalBlock(scope: !482, file: !18, line: 27, column: 9)
!489 = !DILocation(line: 27, column: 9, scope: !482)
!490 = !DILocation(line: 27, column: 26, scope: !488)
!491 = !DILocation(line: 27, column: 30, scope: !488)
!492 = !DILocation(line: 27, column: 32, scope: !488)
!493 = !DILocation(line: 27, column: 12, scope: !488)
!494 = !DILocation(line: 27, column: 50, scope: !488)
!495 = !DILocation(line: 27, column: 43, scope: !488)
!496 = !DILocation(line: 27, column: 65, scope: !488)
!497 = !DILocation(line: 27, column: 54, scope: !488)
!498 = !DILocation(line: 28, column: 1, scope: !482)
!499 = distinct !DISubprogram(name: "undoubted", scope: !18, file: !18, line: 73, type: !500, scopeLine: 73, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!500 = !DISubroutineType(types: !501)
!501 = !{null, !348}
!502 = !DILocalVariable(name: "to", arg: 1, scope: !499, file: !18, line: 73, type: !348)
!503 = !DILocation(line: 73, column: 28, scope: !499)
!504 = !DILocation(line: 73, column: 34, scope: !499)
!505 = !DILocation(line: 73, column: 56, scope: !499)
!506 = !DILocation(line: 73, column: 45, scope: !499)
!507 = !DILocation(line: 73, column: 61, scope: !499)
!508 = distinct !DISubprogram(name: "undoubted_guess", scope: !18, file: !18, line: 74, type: !346, scopeLine: 74, flags: DIFlagPrototyped, spFlags: DISPFlagDefinition, unit: !2, retainedNodes: !81)
!509 = !DILocalVariable(name: "to", arg: 1, scope: !508, file: !18, line: 74, type: !348)
!510 = !DILocation(line: 74, column: 34, scope: !508)
!511 = !DILocalVariable(name: "n", arg: 2, scope: !508, file: !18, line: 74, type: !21)
!512 = !DILocation(line: 74, column: 42, scope: !508)
!513 = !DILocation(line: 74, column: 47, scope: !508)
!514 = !DILocation(line: 74, column: 76, scope: !508)
!515 = !DILocation(line: 74, column: 80, scope: !508)
!516 = !DILocation(line: 74, column: 58, scope: !508)
!517 = !DILocation(line: 74, column: 84, scope: !508)
!518 = distinct !DISubprogram(name: "switches_on_guess", scope: !18, file: !18, line: 29, type: !346, scopeLine: 29, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!519 = !DILocalVariable(name: "to", arg: 1, scope: !518, file: !18, line: 29, type: !348)
!520 = !DILocation(line: 29, column: 43, scope: !518)
!521 = !DILocalVariable(name: "n", arg: 2, scope: !518, file: !18, line: 29, type: !21)
!522 = !DILocation(line: 29, column: 51, scope: !518)
!523 = !DILocation(line: 30, column: 9, scope: !524)
!524 = distinct !DILexicalBlock(scope: !518, file: !18, line: 30, column: 9)
!525 = !DILocation(line: 30, column: 9, scope: !518)
!526 = !DILocation(line: 30, column: 30, scope: !524)
!527 = !DILocation(line: 30, column: 34, scope: !524)
!528 = !DILocation(line: 30, column: 36, scope: !524)
!529 = !DILocation(line: 30, column: 12, scope: !524)
!530 = !DILocation(line: 30, column: 58, scope: !524)
!531 = !DILocation(line: 30, column: 47, scope: !524)
!532 = !DILocation(line: 31, column: 1, scope: !518)
!533 = distinct !DISubprogram(name: "only_late", scope: !18, file: !18, line: 23, type: !79, scopeLine: 23, flags: DIFlagPrototyped, spFlags: DISPFlagLocalToUnit | DISPFlagDefinition, unit: !2, retainedNodes: !81)
!534 = !DILocalVariable(name: "n", arg: 1, scope: !533, file: !18, line: 23, type: !21)
!535 = !DILocation(line: 23, column: 26, scope: !533)
!536 = !DILocation(line: 23, column: 38, scope: !533)
!537 = !DILocation(line: 23, column: 52, scope: !533)
!538 = !DILocation(line: 23, column: 54, scope: !533)
!539 = !DILocation(line: 23, column: 42, scope: !533)
!540 = !DILocation(line: 23, column: 61, scope: !533)
!541 = !DILocation(line: 23, column: 31, scope: !533)
