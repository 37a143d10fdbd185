package parallel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

func TestEveryItemIsDoneOnceAndWorkersDoNotOverlap(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		done := make([]int, 1001)
		scratch := make([]int, workers) // unguarded, for the race detector
		err := Ranges(WithWorkers(t.Context(), workers), len(done), 10, func(worker, from, to int) error {
			scratch[worker]++
			for i := from; i < to; i++ {
				done[i]++
			}
			return nil
		})
		for i, count := range done {
			if err != nil || count != 1 {
				t.Fatalf("%d workers did item %d %d times, with the error %v", workers, i, count, err)
			}
		}
	}
}

func TestTheLowestFailureIsReturned(t *testing.T) {
	for workers := 1; workers < 9; workers++ {
		err := For(WithWorkers(t.Context(), workers), math.MaxInt32, func(_, i int) error {
			runtime.Gosched()
			if i >= 40 {
				return fmt.Errorf("%d", i)
			}
			return nil
		})
		if err == nil || err.Error() != "40" {
			t.Errorf("%d workers returned %v", workers, err)
		}
	}
}

func TestCancellingStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(WithWorkers(t.Context(), 3))
	var calls atomic.Int32
	err := For(ctx, 1000, func(_, _ int) error {
		calls.Add(1)
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) || calls.Load() > 3 {
		t.Errorf("%d calls, and the error %v", calls.Load(), err)
	}
}

var errBroken = errors.New("broken")

func breakDown() { panic(errBroken) }

func TestAPanicStopsAllWorkersAndKeepsItsStack(t *testing.T) {
	const workers = 3
	ctx := WithWorkers(t.Context(), workers)
	for culprit := range workers {
		var running atomic.Int32
		var started sync.WaitGroup
		started.Add(workers)
		func() {
			defer func() {
				p, _ := recover().(*Panic)
				if p == nil || !errors.Is(p, errBroken) || !strings.Contains(p.Error(), "breakDown") || running.Load() != 0 {
					t.Errorf("worker %d: %d calls were running, and the panic was %v", culprit, running.Load(), p)
				}
			}()
			_ = For(ctx, math.MaxInt32, func(worker, i int) error {
				running.Add(1)
				defer running.Add(-1)
				if i < workers { // hold each worker until all have an item
					started.Done()
					started.Wait()
				}
				runtime.Gosched()
				if worker != culprit {
					return nil
				}
				return For(ctx, 1, func(_, _ int) error {
					breakDown()
					return nil
				})
			})
		}()
	}
}
