// Package parallel spreads work over goroutines. The number of workers travels in the context, so
// that one setting reaches every stage without a parameter on each.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

type workersKey struct{}

// WithWorkers returns a context under which work runs on n goroutines, or on GOMAXPROCS if n < 1.
func WithWorkers(ctx context.Context, n int) context.Context {
	return context.WithValue(ctx, workersKey{}, n)
}

// Workers returns the number of goroutines that work under ctx may use.
func Workers(ctx context.Context) int {
	if n, _ := ctx.Value(workersKey{}).(int); n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// Panic is a panic in a call that [For] made, with the stack of the goroutine that it happened on.
type Panic struct {
	// Value is what was passed to panic.
	Value any
	Stack []byte
}

// Error returns the value and the stack, so that a program which does not recover prints both.
func (p *Panic) Error() string { return fmt.Sprintf("%v\n\n%s", p.Value, p.Stack) }

// Unwrap returns the value if it is an error.
func (p *Panic) Unwrap() error {
	err, _ := p.Value.(error)
	return err
}

// For calls do for every i in [0, n), starting the calls in order. worker is below Workers(ctx), and
// no two calls with the same worker overlap, so it can index scratch space.
//
// For stops at a failure or when ctx ends. It returns the error of the lowest i that failed, which
// does not depend on the number of workers. A panic in do stops it too, and is raised again on the
// calling goroutine as a [*Panic]. No call is running any more when For returns or panics.
func For(ctx context.Context, n int, do func(worker, i int) error) error {
	var (
		next     atomic.Int64
		mutex    sync.Mutex
		failure  error
		failedAt = n
		panicked atomic.Pointer[Panic]
	)
	work := func(worker int) {
		defer func() {
			cause := recover()
			if cause == nil {
				return
			}
			next.Store(int64(n))
			p, nested := cause.(*Panic)
			if !nested {
				p = &Panic{cause, debug.Stack()}
			}
			panicked.CompareAndSwap(nil, p)
		}()
		for ctx.Err() == nil {
			i := int(next.Add(1) - 1)
			if i >= n {
				return
			}
			if err := do(worker, i); err != nil {
				next.Store(int64(n))
				mutex.Lock()
				if i < failedAt {
					failure, failedAt = err, i
				}
				mutex.Unlock()
			}
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(Workers(ctx), n); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	if p := panicked.Load(); p != nil {
		panic(p)
	}
	if failure != nil {
		return failure
	}
	return ctx.Err()
}

// Ranges is [For] over the consecutive ranges [from, to) of at most size items that cover [0, n).
func Ranges(ctx context.Context, n, size int, do func(worker, from, to int) error) error {
	return For(ctx, (n+size-1)/size, func(worker, i int) error {
		return do(worker, i*size, min(n, (i+1)*size))
	})
}
