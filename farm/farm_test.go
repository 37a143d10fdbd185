package farm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/renderjob"
)

// background runs work until the returned function is called, or the test ends.
func background(t testing.TB, work func(ctx context.Context) error) (stop func()) {
	ctx, cancel := context.WithCancel(parallel.WithWorkers(context.Background(), 1))
	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stop)
	return stop
}

// serve starts a server on loopback, and returns its address.
func serve(t testing.TB, options ServerOptions) string {
	t.Helper()
	ready, store := make(chan string, 1), t.TempDir()
	options.Listen, options.Ready = "127.0.0.1:0", func(url string) { ready <- url }
	background(t, func(ctx context.Context) error { defer close(ready); return Serve(ctx, store, options) })
	url, ok := <-ready
	if !ok {
		t.FailNow()
	}
	return url
}

// work starts a worker that does the same for every job.
func work(t testing.TB, url string, options Options, do Task) (stop func()) {
	return background(t, func(ctx context.Context) error {
		return Work(ctx, url, func(context.Context, []byte) (Task, error) { return do, nil }, options)
	})
}

func square(_ context.Context, n int) ([]byte, error) { return fmt.Append(nil, n*n), nil }

// runSquares runs a job, and checks that it receives the square of each task's number once.
func runSquares(t testing.TB, url string, tasks int, options Options) error {
	t.Helper()
	got := map[int]string{}
	err := Run(t.Context(), url, Job{Bundle: []byte("squares"), Tasks: tasks, Receive: func(task int, result []byte) error {
		got[task] += string(result)
		return nil
	}}, options)
	for task := 0; task < tasks && err == nil; task++ {
		if got[task] != fmt.Sprint(task*task) {
			t.Errorf("task %d gives %q", task, got[task])
		}
	}
	return err
}

func look(t *testing.T, url string) *link {
	t.Helper()
	l, err := dial(t.Context(), url, Options{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(l.conn.Close)
	return l
}

// holdings returns the number of jobs and of tasks on a farm.
func holdings(t *testing.T, url string) (jobs, tasks int) {
	t.Helper()
	for info := range look(t, url).js.ListStreams(t.Context()).Info() {
		if info.Config.Name == queueName {
			tasks = int(info.State.Msgs)
		} else {
			jobs++
		}
	}
	return jobs, tasks
}

func TestLargeBundlesAreLoadedOnceAndJobsAreCleared(t *testing.T) {
	url, bundle := serve(t, ServerOptions{}), bytes.Repeat([]byte("0123456789"), 300_000) // larger than a message may be
	var loads atomic.Int32
	background(t, func(ctx context.Context) error {
		return Work(parallel.WithWorkers(ctx, 3*renderjob.CoresPerTask), url, func(_ context.Context, bundle []byte) (Task, error) {
			loads.Add(1)
			return func(_ context.Context, n int) ([]byte, error) { return bundle[:n*500_000], nil }, nil
		}, Options{})
	})
	for range 2 {
		count := 0
		err := Run(t.Context(), url, Job{Bundle: bundle, Tasks: 5, Receive: func(task int, result []byte) error {
			count++
			if !bytes.Equal(result, bundle[:task*500_000]) {
				t.Errorf("task %d gives the wrong %d bytes", task, len(result))
			}
			return nil
		}}, Options{})
		if jobs, tasks := holdings(t, url); err != nil || count != 5 || loads.Load() != 1 || jobs != 0 || tasks != 0 {
			t.Errorf("error %v, %d results, %d loads; %d jobs and %d tasks are left", err, count, loads.Load(), jobs, tasks)
		}
	}
}

func TestOnlyATaskThatKeepsFailingEndsItsJob(t *testing.T) {
	url := serve(t, ServerOptions{})
	var tries atomic.Int32
	work(t, url, Options{}, func(ctx context.Context, n int) ([]byte, error) {
		if n == 1 && tries.Add(1) < mostFailures {
			return nil, errors.New("a passing fault")
		} else if n == 3 {
			panic("no such tile")
		}
		return square(ctx, n)
	})
	if err := runSquares(t, url, 3, Options{}); err != nil {
		t.Error(err)
	}
	if err := runSquares(t, url, 5, Options{}); err == nil || !strings.Contains(err.Error(), "task 3 failed 3 times") || !strings.Contains(err.Error(), "no such tile") {
		t.Errorf("the error is %v", err)
	}
	if jobs, tasks := holdings(t, url); jobs != 0 || tasks != 0 {
		t.Errorf("%d jobs and %d tasks are left", jobs, tasks)
	}
}

func TestATaskThatKillsItsWorkersEndsItsJob(t *testing.T) {
	url := serve(t, ServerOptions{Lease: shortestLease})
	ended := make(chan error, 1)
	go func() { ended <- runSquares(t, url, 1, Options{}) }()
	q, err := look(t, url).openQueue(t.Context())
	for i := 0; i < mostAttempts && err == nil; i++ {
		_, err = next(t.Context(), q) // and is never heard of again
	}
	if err != nil {
		t.Fatal(err)
	}
	work(t, url, Options{}, square)
	if err := <-ended; err == nil || !strings.Contains(err.Error(), "no worker came back") {
		t.Errorf("the error is %v", err)
	}
}

func TestALongTaskKeepsItsLease(t *testing.T) {
	const lease = 600 * time.Millisecond
	url := serve(t, ServerOptions{Lease: lease})
	var runs atomic.Int32
	for range 2 {
		work(t, url, Options{}, func(ctx context.Context, n int) ([]byte, error) {
			runs.Add(1)
			pause(ctx, 2*lease)
			return square(ctx, n)
		})
	}
	if err := runSquares(t, url, 1, Options{}); err != nil || runs.Load() != 1 {
		t.Errorf("error %v after %d runs", err, runs.Load())
	}
}

func TestFinishedTasksAreNotDoneAgain(t *testing.T) {
	url := serve(t, ServerOptions{Lease: time.Hour})
	stop := work(t, url, Options{}, func(ctx context.Context, n int) ([]byte, error) {
		if n >= 4 {
			<-ctx.Done()
			return nil, ctx.Err()
		}
		return square(ctx, n)
	})
	full := errors.New("the disk is full")
	err := Run(t.Context(), url, Job{Bundle: []byte("squares"), Tasks: 9, Receive: func(task int, _ []byte) error {
		if task == 3 {
			return full
		}
		return nil
	}}, Options{})
	if jobs, tasks := holdings(t, url); !errors.Is(err, full) || jobs != 1 || tasks != 0 {
		t.Fatalf("error %v; %d jobs and %d tasks are left", err, jobs, tasks)
	}
	stop()
	work(t, url, Options{}, func(ctx context.Context, n int) ([]byte, error) {
		if n < 4 {
			t.Errorf("task %d is done again", n)
		}
		return square(ctx, n)
	})
	if err := runSquares(t, url, 9, Options{}); err != nil {
		t.Error(err)
	}
}

func TestWorkersThatLeaveHandBackTheirTasksAndUseUpNoAttempts(t *testing.T) {
	handBackTasks(t, serve(t, ServerOptions{Lease: time.Hour}))
	onServers(t, "", handBackTasks)
}

func handBackTasks(t *testing.T, url string) {
	ended := make(chan error, 1)
	go func() { ended <- runSquares(t, url, 1, Options{}) }()
	for range mostAttempts + 2 {
		begun := make(chan bool, 1)
		leave := work(t, url, Options{}, func(ctx context.Context, _ int) ([]byte, error) {
			begun <- true
			<-ctx.Done()
			return nil, ctx.Err()
		})
		select {
		case <-begun:
			leave()
		case err := <-ended:
			t.Fatal(err)
		}
	}
	var tries atomic.Int32
	work(t, url, Options{}, func(ctx context.Context, n int) ([]byte, error) {
		if tries.Add(1) < mostFailures {
			return nil, errors.New("a passing fault")
		}
		return square(ctx, n)
	})
	if err := <-ended; err != nil {
		t.Error(err)
	}
}

func TestAbandonedJobsAreSwept(t *testing.T) {
	url := serve(t, ServerOptions{})
	l := look(t, url)
	c := &client{link: l, id: "abandoned"}
	_, err := c.openBucket(t.Context())
	err = errors.Join(err, c.enqueue(t.Context(), []string{taskSubject(c.id, 0), taskSubject(c.id, 0)}))
	if err != nil {
		t.Fatal(err)
	}
	for i, since := range []time.Duration{-time.Hour, time.Hour} {
		err := l.expire(t.Context(), "", time.Now().Add(since))
		if jobs, tasks := holdings(t, url); err != nil || jobs != 1-i || tasks != 1-i {
			t.Errorf("since %v: error %v; %d jobs and %d tasks are left", since, err, jobs, tasks)
		}
	}
}

// This asks the function that decides, so that a fault in it opens no socket.
func TestOnlyLoopbackMayGoWithoutAToken(t *testing.T) {
	for listen, exposed := range map[string]bool{
		"": false, "127.0.0.1:1": false, "127.8.9.1:0": false, "[::1]:1": false, "LocalHost:1": false,
		":1": true, "0.0.0.0:1": true, "[::]:1": true, "192.0.2.1:1": true, "localhost.example:1": true, "127.1:1": true,
	} {
		host, _, err := (&ServerOptions{Listen: listen}).address()
		if errors.Is(err, ErrExposed) != exposed || !exposed && !net.ParseIP(host).IsLoopback() {
			t.Errorf("%q gives the host %q and the error %v", listen, host, err)
		}
		if _, _, err := (&ServerOptions{Listen: listen, Token: "secret"}).address(); err != nil {
			t.Errorf("%q with a token: %v", listen, err)
		}
	}
	for _, listen := range []string{"4222", "127.0.0.1", "127.0.0.1:-1", "127.0.0.1:70000"} {
		if _, _, err := (&ServerOptions{Listen: listen, Token: "secret"}).address(); err == nil {
			t.Errorf("%q is accepted", listen)
		}
	}
}

func TestAPortInUseIsReported(t *testing.T) {
	listen := strings.TrimPrefix(serve(t, ServerOptions{}), "nats://")
	if err := Serve(t.Context(), t.TempDir(), ServerOptions{Listen: listen}); err == nil || !strings.Contains(err.Error(), listen) {
		t.Errorf("the error is %v", err)
	}
}

// BenchmarkTask is the farm's own cost for a task, with the client, the server and a worker in one process.
func BenchmarkTask(b *testing.B) {
	for _, size := range []int{0, 256 << 10} {
		b.Run(fmt.Sprint(size, "bytes"), func(b *testing.B) {
			url, result := serve(b, ServerOptions{}), make([]byte, size)
			work(b, url, Options{}, func(context.Context, int) ([]byte, error) { return result, nil })
			b.ResetTimer()
			if err := Run(b.Context(), url, Job{Tasks: b.N, Receive: func(int, []byte) error { return nil }}, Options{}); err != nil {
				b.Fatal(err)
			}
		})
	}
}
