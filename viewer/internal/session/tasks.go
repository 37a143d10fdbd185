package session

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// slot is a kind of background work. A new task supersedes the one in its slot.
type slot int

const (
	loading slot = iota
	layering
	tracing
	exporting
	picking
	probing
	ordering
	clashing
	slots
)

// task is work on another goroutine. Its fields belong to the session's.
type task struct {
	label    string
	progress float64
	began    time.Time
	cancel   context.CancelFunc
}

// mailbox carries calls from other goroutines to the session's.
type mailbox struct {
	mutex sync.Mutex
	calls []func()
	// wake is nil once the session is closed.
	wake func()
}

func (m *mailbox) post(call func()) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.wake != nil {
		m.calls = append(m.calls, call)
		m.wake()
	}
}

func (m *mailbox) take() (calls []func()) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	calls, m.calls = m.calls, nil
	return calls
}

func (m *mailbox) close() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.wake = nil
}

// worker is a task as its own goroutine sees it.
type worker struct {
	session *Session
	slot    slot
	task    *task
}

// then has the session make a call, unless the task has been superseded by then.
func (w worker) then(call func()) {
	w.session.mail.post(func() {
		if w.session.tasks[w.slot] == w.task {
			call()
		}
	})
}

// deliver is then for a call that changes the picture.
func (w worker) deliver(call func()) {
	w.then(func() {
		call()
		w.session.redraw()
	})
}

// report shows the share of the work that is done.
func (w worker) report(share float64) { w.then(func() { w.task.progress = share }) }

// start runs work in the background. Its error, or its panic, is the slot's fault until the next success.
func (s *Session) start(at slot, label string, work func(ctx context.Context, w worker) error) {
	s.stop(at)
	ctx, cancel := context.WithCancel(s.ctx)
	w := worker{s, at, &task{label: label, began: time.Now(), cancel: cancel}}
	s.tasks[at] = w.task
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("internal error: %v", cause)
			}
			w.then(func() {
				s.stop(at)
				s.faults[at], s.stale = err, true
			})
		}()
		err = work(ctx, w)
	}()
}

func (s *Session) stop(at slot) {
	if t := s.tasks[at]; t != nil {
		t.cancel()
		s.tasks[at] = nil
	}
}

// drop stops the work of some slots, and forgets their faults.
func (s *Session) drop(all ...slot) {
	for _, at := range all {
		s.stop(at)
		s.faults[at] = nil
	}
}

// busiest returns the running task that matters most, or nil.
func (s *Session) busiest() *task {
	for _, t := range s.tasks {
		if t != nil {
			return t
		}
	}
	return nil
}
