package farm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/renderjob"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Loader makes a worker ready for the job that a bundle describes. It is called once for a job, while
// that is among the few that the worker has seen last. Its context ends only when the worker does.
type Loader func(ctx context.Context, bundle []byte) (Task, error)

// Task does the task of a job that has the given number, and returns its result. It should use all
// cores, and be safe for concurrent use: a worker takes one task at a time for every four cores.
type Task func(ctx context.Context, number int) ([]byte, error)

const (
	// mostFailures is the attempt from which a task's error ends its job. mostAttempts bounds the attempts
	// that end without a word, as when the task kills its worker.
	mostFailures = 3
	mostAttempts = 6
	// mostCached is the number of jobs that a worker keeps loaded.
	mostCached = 3
)

// Work joins the farm at a NATS address, and does its tasks until ctx ends; then it hands back those in
// hand, and returns nil. It waits for a server that is not there, and fails if it is turned away.
func Work(ctx context.Context, url string, load Loader, options Options) error {
	l, err := dial(ctx, url, options, math.MaxInt64)
	if err != nil {
		return unlessEnded(ctx, err)
	}
	defer l.conn.Close()
	if err := l.online(ctx, func(ctx context.Context) error { _, err := l.openQueue(ctx); return err }); err != nil {
		return unlessEnded(ctx, l.explain(err))
	}
	l.logf("working for %s", url)
	w := &worker{link: l, load: load}
	shift, end := context.WithCancelCause(ctx)
	defer end(nil)
	var lanes sync.WaitGroup
	for range renderjob.Lanes(ctx) {
		lanes.Go(func() { end(w.lane(shift)) })
	}
	lanes.Wait()
	_ = l.conn.FlushTimeout(time.Second) // what is not handed back returns when its lease runs out
	return unlessEnded(ctx, l.explain(context.Cause(shift)))
}

func unlessEnded(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// worker is the state of one call of Work.
type worker struct {
	*link
	load Loader

	mutex  sync.Mutex
	cached []loadedJob // the latest first
}

type loadedJob struct {
	id string
	do Task
}

// lane does one task after another. A result is stored while the next task runs.
func (w *worker) lane(ctx context.Context) error {
	var storing sync.WaitGroup
	defer storing.Wait()
	var q queue
	for ctx.Err() == nil {
		var message jetstream.Msg
		err := w.online(ctx, func(ctx context.Context) (err error) {
			if q.workers == nil {
				q, err = w.openQueue(ctx)
			}
			if err == nil {
				message, err = next(ctx, q)
			}
			if err != nil {
				q = queue{} // the server may return without it, or as another version
			}
			return err
		})
		switch {
		case err == nil:
			if theirs := message.Headers().Get(versionHeader); theirs != w.Version {
				w.handBack(ctx, message)
				return w.mismatch(theirs)
			}
			acknowledge := w.attempt(ctx, message, q.workers.CachedInfo().Config.AckWait)
			storing.Wait()
			storing.Go(acknowledge)
		case ctx.Err() != nil, errors.Is(err, ErrVersion), w.conn.IsClosed():
			return err
		case !errors.Is(err, nats.ErrTimeout) && !errors.Is(err, context.DeadlineExceeded):
			if pause(ctx, 4*retryDelay) && w.conn.IsConnected() {
				w.logf("the queue cannot be read: %v", err)
			}
		}
	}
	return ctx.Err()
}

// next waits a while for a task.
func next(ctx context.Context, q queue) (jetstream.Msg, error) {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	return q.workers.Next(jetstream.FetchContext(ctx))
}

// attempt does a task, and returns the function that tells the farm the outcome. Until that has
// returned, the task's lease is renewed.
func (w *worker) attempt(ctx context.Context, message jetstream.Msg, lease time.Duration) (acknowledge func()) {
	job, task, ok := parseTask(message.Subject())
	about, err := message.Metadata()
	if !ok || err != nil {
		return func() { _ = message.Term() }
	}
	held, release := context.WithCancel(ctx)
	go func() {
		for pause(held, lease/4) {
			_ = message.InProgress() // at worst, another worker does the task too
		}
	}()
	var result []byte
	bucket, needed, err := w.needs(ctx, job, task)
	attempts := 0
	if needed {
		attempts, err = w.attempts(ctx, bucket, about)
	}
	switch {
	case !needed, err != nil:
	case attempts > mostAttempts:
		err = errors.New("no worker came back from it; it may need more memory than they have")
	default:
		result, err = w.perform(ctx, bucket, job, task)
	}
	return func() {
		defer release()
		if needed && err == nil {
			err = w.online(ctx, func(ctx context.Context) error { return w.put(ctx, bucket, resultName(task), result) })
		}
		if err != nil && ctx.Err() == nil {
			if _, needed, unknown := w.needs(ctx, job, task); !needed && unknown == nil {
				err = nil // the job has ended meanwhile
			}
		}
		// If an answer is lost, the task comes again when its lease runs out.
		switch {
		case err == nil:
			_ = w.online(ctx, func(context.Context) error { return message.Ack() })
		case ctx.Err() != nil:
			w.handBack(ctx, message)
		case attempts < mostFailures:
			w.logf("job %.8s: task %d failed, and will be tried again: %v", job, task, err)
			_ = message.NakWithDelay(retryDelay)
		default:
			w.fail(ctx, bucket, job, fmt.Errorf("task %d failed %d times, last on %s: %w", task, min(attempts, mostAttempts), hostName(), err))
			_ = message.Term()
		}
	}
}

// needs reports whether a task is still to be done, and returns its job's bucket if so.
func (w *worker) needs(ctx context.Context, job string, task int) (bucket jetstream.ObjectStore, needed bool, err error) {
	err = w.online(ctx, func(ctx context.Context) (err error) {
		bucket, err = w.js.ObjectStore(ctx, bucketPrefix+job)
		if err != nil {
			return err
		}
		done, err := has(ctx, bucket, resultName(task))
		needed = !done && err == nil
		return err
	})
	if errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrInvalidStoreName) {
		return nil, false, nil
	}
	return bucket, needed, err
}

func (w *worker) perform(ctx context.Context, bucket jetstream.ObjectStore, job string, task int) (result []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			if raised, ok := cause.(*parallel.Panic); ok {
				cause = raised.Value // without its stack
			}
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	do, err := w.loaded(ctx, bucket, job)
	if err != nil {
		return nil, err
	}
	return do(ctx, task)
}

// loaded returns a job's function, from the cache if it can.
func (w *worker) loaded(ctx context.Context, bucket jetstream.ObjectStore, job string) (Task, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if i := slices.IndexFunc(w.cached, func(cached loadedJob) bool { return cached.id == job }); i >= 0 {
		found := w.cached[i]
		w.cached = slices.Insert(slices.Delete(w.cached, i, i+1), 0, found)
		return found.do, nil
	}
	w.cached = slices.Delete(w.cached, min(len(w.cached), mostCached-1), len(w.cached))
	var bundle []byte
	err := w.online(ctx, func(ctx context.Context) error {
		object, err := bucket.GetInfo(ctx, bundleName)
		if err == nil {
			bundle, err = get(ctx, bucket, object)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	w.logf("job %.8s: loading %d bytes", job, len(bundle))
	do, err := w.load(ctx, bundle)
	if err == nil {
		w.cached = slices.Insert(w.cached, 0, loadedJob{job, do})
	}
	return do, err
}

// fail ends a job. The failure is stored for a client that is away, and announced in case the store is full
// or the client is waiting for a result that did not fit.
func (w *worker) fail(ctx context.Context, bucket jetstream.ObjectStore, job string, failure error) {
	w.logf("job %.8s: %v", job, failure)
	text := []byte(failure.Error())
	_ = w.online(ctx, func(ctx context.Context) error { // a client that hears nothing queues the task again
		stored := w.put(ctx, bucket, failureName, text)
		withdrawn := w.withdraw(ctx, job)
		return errors.Join(stored, withdrawn, w.conn.Publish(failurePrefix+job, text[:min(int64(len(text)), w.conn.MaxPayload())]))
	})
}

func hostName() string {
	if name, err := os.Hostname(); err == nil {
		return name
	}
	return "a worker"
}
