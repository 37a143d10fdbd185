// Package session is the viewer without its window: it takes the user's input, runs slow work in the
// background, and says what to draw. A session belongs to one goroutine.
package session

import (
	"context"
	"image"
	"path/filepath"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/hud"
	"github.com/hewn3d/hewn/viewer/internal/model"
	"github.com/hewn3d/hewn/viewer/internal/watch"
)

const (
	// tick is the step of the sign of progress, and so how long work runs before there is one.
	tick = 200 * time.Millisecond
	// playTime is how long a scene's whole motion takes to play, and noteTime how long a note stays.
	playTime, noteTime = 6 * time.Second, 4 * time.Second
)

// Host is what a session needs from its window.
type Host struct {
	// Wake asks, from any goroutine, for a call of [Session.Update].
	Wake func()
	// Print is given text that the user asked for.
	Print func(text string)
	// Capture returns what the window shows.
	Capture func() *image.NRGBA
	Quit    func()
}

// Session is the state of a viewer.
type Session struct {
	ctx     context.Context
	host    Host
	options hewn.Options
	mail    mailbox
	tasks   [slots]*task
	faults  [slots]error
	watcher *watch.Watcher
	unhook  func() bool

	// name is the file to show, and shown the one that the model came from.
	name, shown string
	// model is whole without the hidden objects, and objects has the key of each.
	model, whole *model.Model
	objects      []string
	warnings     []string
	contacts     []scene.Contact

	// size is that of the picture, which is the window without the sidebar.
	size, window image.Point
	scale        float64
	camera       scene.Camera
	pole         geom.Vec3
	// framed is set while the camera is the scene's own, which then follows the window's shape.
	framed   bool
	standard int

	view    model.View
	depths  map[model.View]int // as the user has set them
	layer   *model.Layer
	shot    shot
	traced  *image.NRGBA
	samples int
	section section
	time    float64
	played  time.Time // when time last ran on, or zero if it stands
	picks   []model.Spot
	probe   *model.Probe
	mouse   mouse

	tuning
	entry entry
	menu  menu
	// sidebarWanted is nil until the user has shown or hidden the sidebar.
	sidebarWanted *bool
	// piped keeps what standard input gave, which is read again with each change of a parameter.
	piped *recording

	display            hud.Display
	noGrid, bare, help bool
	note               string
	noted              time.Time
	// revision counts changes to the picture; stale is also set by those to the panels alone.
	revision, ticks int
	stale           bool
}

// New returns a session that shows nothing yet. It quits when ctx ends.
func New(ctx context.Context, host Host, options hewn.Options) *Session {
	s := &Session{ctx: ctx, host: host, options: options, scale: 1, stale: true, depths: map[model.View]int{}}
	s.mail.wake, s.section = host.Wake, section{axis: 1, share: 0.5}
	s.camera, s.pole = scene.DefaultCamera(), geom.V(0, 0, 1)
	s.tuning = newTuning("")
	s.piped = &recording{source: options.Stdin}
	s.unhook = context.AfterFunc(ctx, func() { s.mail.post(host.Quit) })
	var err error
	s.watcher, err = watch.New(func() { s.mail.post(s.load) })
	if err != nil {
		s.say("Files cannot be watched, so press R to reload: " + err.Error())
	}
	return s
}

// Close ends the background work. The host is not called after it.
func (s *Session) Close() {
	s.unhook()
	s.mail.close()
	for at := range slots {
		s.stop(at)
	}
	if s.watcher != nil {
		s.watcher.Close()
	}
}

// Title returns the window's title.
func (s *Session) Title() string {
	if s.name == "" {
		return "hewn"
	}
	return input.Safe(filepath.Base(s.name)) + " - hewn"
}

// Resize sets the size of the window in pixels, which may be zero, and the pixels to a point of type.
func (s *Session) Resize(size image.Point, scale float64) {
	if !(scale > 0) {
		scale = 1
	}
	if size != s.window || scale != s.scale {
		s.window, s.scale = size, scale
		s.menu = menu{}
		s.redraw()
		s.arrange()
	}
}

// arrange shares the window between the picture and the sidebar.
func (s *Session) arrange() {
	size := s.window.Sub(image.Pt(s.sidebarWidth(), 0))
	if size == s.window {
		s.entry, s.menu = entry{}, menu{}
	}
	if size == s.size {
		return
	}
	s.size = size
	if s.framed {
		s.home()
	}
	s.redraw()
}

func (s *Session) aspect() float64 { return float64(max(1, s.size.X)) / float64(max(1, s.size.Y)) }

func (s *Session) hidden() bool { return s.size.X <= 0 || s.size.Y <= 0 }

func (s *Session) redraw() { s.revision, s.stale = s.revision+1, true }

// say shows a note for a few seconds.
func (s *Session) say(note string) { s.note, s.noted, s.stale = input.Safe(note), time.Now(), true }

// Update takes in finished work and the passing of time. It reports whether to draw a new frame, and
// how long to wait for input before the next call: without end if that is negative.
func (s *Session) Update(now time.Time) (draw bool, wait time.Duration) {
	for _, call := range s.mail.take() {
		call()
	}
	if s.note != "" && now.Sub(s.noted) >= noteTime {
		s.note, s.stale = "", true
	}
	s.arrange()
	s.followValues(now)
	s.exportIfDue()
	s.play(now)
	s.keepTracing()
	if s.hidden() {
		return false, -1
	}
	ticks, wait := 0, -1
	if s.note != "" {
		wait = noteTime - now.Sub(s.noted)
	}
	if t := s.busiest(); t != nil {
		ticks, wait = max(0, int(now.Sub(t.began)/tick)), tick
	}
	if !s.played.IsZero() {
		wait = time.Second / 120
	}
	draw = s.stale || ticks != s.ticks
	s.ticks, s.stale = ticks, false
	return draw, wait
}

// play moves the time on. A view that has to be built for each moment sets the pace.
func (s *Session) play(now time.Time) {
	if s.played.IsZero() || s.tasks[layering] != nil || s.hidden() {
		return
	}
	next := s.time + float64(max(0, now.Sub(s.played)))/float64(playTime)
	s.played = now
	if next >= 1 {
		s.played = time.Time{}
	}
	s.setTime(next)
}

func (s *Session) setTime(t float64) {
	t = max(0, min(1, t))
	if t == s.time || s.model == nil || !s.model.Moves {
		return
	}
	s.time = t
	s.clearMarks()
	if s.view != model.BrepEdges {
		s.buildLayer()
	}
}

func (s *Session) clearMarks() {
	s.drop(picking, probing)
	s.picks, s.probe = nil, nil
	s.redraw()
}
