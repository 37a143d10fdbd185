// Package stats gathers the times and counts of a run. Its report travels in the context, so that a
// command learns them from public calls that have no parameter for them.
package stats

import (
	"context"
	"slices"
	"sync"
	"time"
)

// Field is one named value of a report.
type Field struct {
	Key   string
	Value any // anything that encoding/json can write
}

// Report holds fields in the order in which they were first given. It is safe for concurrent use.
type Report struct {
	mutex  sync.Mutex
	fields []Field
}

// Fields returns what has been gathered so far.
func (r *Report) Fields() []Field {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.Clone(r.fields)
}

type reportKey struct{}

// WithReport returns a context under which fields go to r, or nowhere if it is nil.
func WithReport(ctx context.Context, r *Report) context.Context {
	return context.WithValue(ctx, reportKey{}, r)
}

// update gives a field the value that change makes of its present one, which is at first zero.
func update[T any](ctx context.Context, key string, change func(T) T) {
	r, _ := ctx.Value(reportKey{}).(*Report)
	if r == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	i := slices.IndexFunc(r.fields, func(f Field) bool { return f.Key == key })
	if i < 0 {
		i = len(r.fields)
		r.fields = append(r.fields, Field{Key: key})
	}
	earlier, _ := r.fields[i].Value.(T)
	r.fields[i].Value = change(earlier)
}

// Set gives a field a value.
func Set(ctx context.Context, key string, value any) {
	update(ctx, key, func(any) any { return value })
}

// Add adds to a count.
func Add(ctx context.Context, key string, n int64) {
	update(ctx, key, func(sum int64) int64 { return sum + n })
}

// AddTime adds to the wall time of a stage, which is the field stage_seconds.
func AddTime(ctx context.Context, stage string, elapsed time.Duration) {
	update(ctx, stage+"_seconds", func(sum float64) float64 { return sum + elapsed.Seconds() })
}

// Time starts a stage, and returns the function that ends it. Stages must not be nested.
func Time(ctx context.Context, stage string) (stop func()) {
	start := time.Now()
	return func() { AddTime(ctx, stage, time.Since(start)) }
}

// Stage runs work as a stage.
func Stage[T any](ctx context.Context, stage string, work func() (T, error)) (T, error) {
	defer Time(ctx, stage)()
	return work()
}
