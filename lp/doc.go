// Package lp holds linear programs with exact data, and their solutions.
//
// A [Model] is to minimize or maximize c·x + offset, with [Bounds] on each
// column of x and on each row of Ax. Build one by names with [Model.AddColumn]
// and [Model.AddRow], or at once with [FromDense] or [FromSparse]. Package
// lpfile reads and writes models, and package xprec solves them.
//
// A model keeps its numbers exactly; [Num] says how each Go type is read.
package lp
