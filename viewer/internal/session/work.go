package session

import (
	"context"
	"fmt"
	"image"
	"maps"
	"math"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/model"
)

// Open shows a file, and watches it.
func (s *Session) Open(name string) {
	if name != s.name {
		s.tuning = newTuning(s.options.ParameterSet)
		s.entry, s.menu = entry{}, menu{}
		s.display.ScrollTo(0)
	}
	s.name = name
	s.watch([]string{name}, time.Now())
	s.read()
}

// load reads the file again. Standard input has no more to give.
func (s *Session) load() {
	if s.name != "" && s.name != "-" {
		s.read()
	}
}

func (s *Session) watch(files []string, since time.Time) {
	if s.watcher == nil || s.options.FS != nil {
		return
	}
	if err := s.watcher.Set(files, since); err != nil {
		s.say("Not every file can be watched, so press R to reload: " + err.Error())
	}
}

func (s *Session) read() {
	name, given, began := s.name, s.options, time.Now()
	given.Stdin = s.piped.replay()
	given.PreviewIfEmpty = true
	run, before := &customizer.Run{Cache: s.cache, Values: maps.Clone(s.values)}, s.whole
	s.changed = time.Time{}
	s.start(loading, "Reading "+input.Safe(filepath.Base(name)), func(ctx context.Context, w worker) error {
		const mostWarnings = 20
		var mutex sync.Mutex
		var warnings []string
		files, options := []string{name}, given
		options.Depend = func(path string) {
			files = append(files, path)
			if given.Depend != nil {
				given.Depend(path)
			}
		}
		options.Warn = func(warning error) {
			mutex.Lock()
			defer mutex.Unlock()
			if len(warnings) < mostWarnings {
				warnings = append(warnings, warning.Error())
			}
			if given.Warn != nil {
				given.Warn(warning)
			}
		}
		opened, err := hewn.Open(customizer.WithRun(ctx, run), name, options)
		parsed := err == nil || run.Parameters != nil
		w.then(func() {
			if parsed {
				s.adopt(run.Parameters)
				s.stale = true
			}
			s.watch(files, began)
			w.task.label = "Building surfaces"
		})
		if err != nil {
			return err
		}
		m, err := model.New(ctx, opened, model.Options{Before: before, Tuned: len(run.Parameters) > 0, Progress: sparingly(w.report)})
		if err != nil {
			return fmt.Errorf("%s: %w", filepath.Base(name), err)
		}
		mutex.Lock()
		defer mutex.Unlock()
		found := warnings
		w.deliver(func() { s.show(name, m, found) })
		return nil
	})
}

// sparingly passes on progress only when it has grown by a hundredth.
func sparingly(report func(share float64)) func(float64) {
	var last atomic.Int64
	return func(share float64) {
		if percent := int64(100 * share); last.Swap(percent) != percent {
			report(share)
		}
	}
}

// show replaces the model. The camera stays, unless the file is another or had nothing to frame.
func (s *Session) show(name string, m *model.Model, warnings []string) {
	fresh := name != s.shown || s.framed && s.model.Triangles+s.model.Points == 0
	s.model, s.shown, s.warnings, s.contacts, s.framed = m, name, warnings, nil, false
	s.whole, s.objects = m, objectKeys(m.Scene)
	if fresh {
		s.layer, s.traced, s.section.share = nil, nil, 0.5
		clear(s.depths)
		s.home()
	}
	if fresh || !m.Moves {
		s.time, s.played = 0, time.Time{}
	}
	if s.view == model.BrepEdges {
		s.layer = nil
	}
	s.drop(ordering, clashing)
	s.applyHiding()
	if m.HasGlass() {
		s.start(ordering, "Ordering transparent faces", func(ctx context.Context, w worker) error {
			defer w.deliver(func() {})
			return m.OrderGlass(ctx)
		})
	}
	if m.Moves {
		s.start(clashing, "Finding contacts", func(ctx context.Context, w worker) error {
			report := sparingly(w.report)
			contacts, err := m.Scene.Clash(ctx, scene.ClashOptions{Progress: func(done, total int) { report(float64(done) / float64(max(1, total))) }})
			w.deliver(func() { s.contacts = contacts })
			return err
		})
	}
}

func (s *Session) setView(view model.View) {
	if view != s.view {
		s.view, s.layer = view, nil
		s.buildLayer()
		s.redraw()
	}
}

// buildLayer starts on what the view shows. The layer before it stays until then.
func (s *Session) buildLayer() {
	s.drop(layering)
	if s.model == nil || s.view == model.Shaded || s.view == model.RayTraced {
		return
	}
	m, view, moment := s.model, s.view, s.time
	depth, chosen := s.depths[view]
	if !chosen {
		depth = -1
	}
	s.start(layering, "Building: "+model.ViewNames[view], func(ctx context.Context, w worker) error {
		layer, err := m.Layer(ctx, view, moment, depth)
		w.deliver(func() { s.layer = layer })
		return err
	})
}

func (s *Session) stepDepth(by int) {
	depth, chosen := s.depths[s.view]
	deepest := depth
	switch {
	case s.layer != nil && s.layer.Deepest > 0:
		deepest = s.layer.Deepest
		if !chosen || s.tasks[layering] == nil {
			depth = s.layer.Depth
		}
	case !chosen:
		return
	}
	s.depths[s.view] = max(0, min(depth+by, deepest))
	s.buildLayer()
}

// shot is all that a ray-traced picture depends on.
type shot struct {
	model   *model.Model
	camera  scene.Camera
	size    image.Point
	time    float64
	section geom.Plane
}

// keepTracing starts the ray-traced picture anew whenever it no longer fits what is to be seen.
func (s *Session) keepTracing() {
	const mostPixels, rest = 2.5e6, 40 * time.Millisecond
	var wanted shot
	section := s.plane()
	if s.view == model.RayTraced && s.model != nil && !s.hidden() {
		shrink := max(1, math.Sqrt(float64(s.size.X*s.size.Y)/mostPixels))
		wanted = shot{s.model, s.lens(), image.Pt(int(float64(s.size.X)/shrink), int(float64(s.size.Y)/shrink)), s.time, geom.Plane{}}
		if section != nil {
			wanted.section = *section
		}
	}
	if wanted == s.shot {
		return
	}
	s.shot, s.traced, s.samples = wanted, nil, 0
	s.redraw()
	s.drop(tracing)
	if wanted.model == nil {
		return
	}
	s.start(tracing, "Ray tracing", func(ctx context.Context, w worker) error {
		select { // a camera that is being dragged will soon have moved on
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(rest):
		}
		shot := model.Shot{Camera: wanted.camera, Size: wanted.size, Time: wanted.time, Section: section}
		return wanted.model.Trace(ctx, shot, func(picture *image.NRGBA, samples, most int) {
			w.deliver(func() { s.traced, s.samples, w.task.progress = picture, samples, float64(samples)/float64(most) })
		})
	})
}

// pick marks what lies at a pixel. Two marks are kept, for the distance between them.
func (s *Session) pick(at geom.Vec2) {
	if s.model == nil {
		return
	}
	m, moment, ray, section := s.model, s.time, s.ray(at), s.plane()
	s.start(picking, "Building the ray tracer's octree", func(ctx context.Context, w worker) error {
		spot, err := m.Pick(ctx, moment, ray, section)
		w.deliver(func() {
			if spot == nil || len(s.picks) == 2 {
				s.picks = nil
			}
			if spot != nil {
				s.picks = append(s.picks, *spot)
			}
		})
		return err
	})
}

func (s *Session) sendProbe() {
	if s.model == nil {
		return
	}
	m, moment, ray := s.model, s.time, s.ray(s.mouse.at)
	s.start(probing, "Building the ray tracer's octree", func(ctx context.Context, w worker) error {
		probe, err := m.Probe(ctx, moment, ray)
		w.deliver(func() {
			s.probe = probe
			s.say("Drag to see the probe's ray from the side")
		})
		return err
	})
}
