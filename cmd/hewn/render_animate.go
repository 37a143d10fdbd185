package main

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

type animationFlags struct {
	Frames    int     `placeholder:"N" help:"Make N pictures over the scene's motion, or a .scad model's $$t: a .gif, or numbered files."`
	Turntable bool    `help:"Turn the objects once around (default: 48 frames)."`
	FPS       float64 `name:"fps" default:"20" placeholder:"N" help:"The frames of a .gif in a second (default: 20)."`
	At        float64 `placeholder:"TIME" help:"Show the scene's motion at this time, from 0 to 1."`
	Shutter   float64 `placeholder:"TIME" help:"Blur what moves within this much of that time."`
}

func (f *animationFlags) check() error {
	const mostFrames = 100_000
	if f.Frames < 0 || f.Frames > mostFrames {
		return fmt.Errorf("--frames must be from 1 to %d", mostFrames)
	}
	if !(f.FPS >= 0.1 && f.FPS <= 50) {
		return errors.New("--fps must be from 0.1 to 50")
	}
	return nil
}

func (f *animationFlags) wanted() bool { return f.Frames > 0 || f.Turntable }

// count returns the number of pictures.
func (f *animationFlags) count() int {
	if f.Turntable {
		return cmp.Or(f.Frames, 48)
	}
	return max(1, f.Frames)
}

// still is one frame of an animation: a scene at a time.
type still struct {
	scene *scene.Scene
	time  float64
}

func (c *renderCommand) animate(j *job, options render.Options) error {
	if c.Output == "-" {
		return usagef("an animation cannot go to standard output; name a .gif, or a .png to be numbered")
	}
	stills, err := c.stills(j, &options)
	if err != nil {
		return err
	}
	if c.format == picture.GIF && options.Width == 0 && stills[0].scene.Picture.Width == 0 {
		options.Width = 640
	}
	if c.Shared.wanted() {
		return c.share(j, stills, options)
	}
	var frames []*image.NRGBA
	report := j.progress("rendering")
	for i, still := range stills {
		const steps = 100
		c.report = func(done, total int) { report(i*steps+done*steps/total, len(stills)*steps) }
		options.Time = still.time
		r, err := c.build(j, still.scene, options)
		if err != nil {
			return err
		}
		if c.format != picture.GIF {
			err = c.shoot(j, r, frameName(c.Output, i))
		} else if err = memory.Check("a GIF of this size", 5*float64(len(stills))*float64(r.Bounds().Dx()*r.Bounds().Dy())); err == nil {
			frames = append(frames, nil)
			frames[i], _, err = c.image(j, r)
		}
		if err != nil {
			return err
		}
	}
	j.detail("frames", len(stills))
	if c.format != picture.GIF {
		return nil
	}
	return j.write(c.Output, func(w io.Writer) error { return picture.WriteGIF(j.ctx, w, frames, c.Animation.FPS) })
}

// runsClock tells whether each frame is a model of its own, run with another $t.
func (c *renderCommand) runsClock() bool {
	return c.Animation.Frames > 0 && !c.Animation.Turntable && input.Ending(c.Input) == ".scad"
}

// openFrame runs the model for one such frame.
func (c *renderCommand) openFrame(j *job, frame int) (*scene.Scene, error) {
	return c.open(j, fmt.Sprintf("$t=%v", float64(frame)/float64(c.Animation.Frames)))
}

// stills loads the one picture or the frames, and sets the options that hold for all of them.
func (c *renderCommand) stills(j *job, options *render.Options) ([]still, error) {
	stills := make([]still, c.Animation.count())
	share := func(i int) float64 { return float64(i) / float64(len(stills)) }
	if c.runsClock() {
		room := geom.BoxOf()
		for i := range stills {
			s, err := c.openFrame(j, i)
			if err != nil {
				return nil, err
			}
			stills[i].scene, room = s, room.Union(s.Bounds(0))
		}
		if room.IsFinite() {
			options.Room = &room
		}
		c.Look.cut(stills[0].scene, options)
		return stills, nil
	}
	s, err := c.open(j)
	if err != nil {
		return nil, err
	}
	c.Look.cut(s, options)
	if !c.Animation.wanted() {
		return []still{{s, options.Time}}, nil
	}
	if c.Animation.Turntable {
		spin := scene.Spin{Axis: geom.V(0, 0, 1), Degrees: 360}
		if box := s.Bounds(c.Animation.At); box.IsFinite() {
			spin.Center = box.Center()
		}
		for i, o := range s.Objects {
			s.Objects[i].Solid, s.Objects[i].Motion = o.At(c.Animation.At), scene.Motion{Spin: spin}
		}
	} else {
		if !slices.ContainsFunc(s.Objects, func(o scene.Object) bool { return !o.Motion.IsZero() }) {
			j.warn(inFile(c.Input, errors.New(`nothing in it moves; give an object a "motion", or use --turntable`)))
		}
		share = func(i int) float64 { return float64(i) / float64(max(1, len(stills)-1)) } // a motion does not loop, so show its end
	}
	for i := range stills {
		stills[i] = still{s, share(i)}
	}
	return stills, nil
}

// frameName returns the name of a frame: the number takes the place of a pattern such as %03d, or else
// goes before the ending.
func frameName(name string, frame int) string {
	dir, base := filepath.Split(name)
	if pattern := regexp.MustCompile(`%0?\d?d`).FindString(base); pattern != "" {
		return dir + strings.Replace(base, pattern, fmt.Sprintf(pattern, frame), 1)
	}
	return fmt.Sprintf("%s-%04d%s", strings.TrimSuffix(name, filepath.Ext(name)), frame, filepath.Ext(name))
}
