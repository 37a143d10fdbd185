package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/makerule"
	"github.com/hewn3d/hewn/scad"
	"github.com/hewn3d/hewn/scene"
)

// fromOpenSCAD knows OpenSCAD's command line by its -o.
func fromOpenSCAD(args []string) []string {
	ours, hasOutput := []string{"openscad"}, false
	for _, arg := range args {
		switch name, _, _ := strings.Cut(arg, "="); {
		case ours[len(ours)-1] == "--camera": // its numbers may start with a minus sign
			ours, arg = ours[:len(ours)-1], "--camera="+arg
		case name == "--render", name == "--preview":
			arg = name // the value names one of OpenSCAD's own renderers
		case len(name) == 3 && strings.HasPrefix(name, "--"):
			arg = strings.Replace(arg[1:], "=", "", 1) // --o and --D=x are spellings of -o and -Dx
		}
		ours, hasOutput = append(ours, arg), hasOutput || strings.HasPrefix(arg, "-o")
	}
	if !hasOutput || !strings.HasPrefix(args[0], "-") && !strings.Contains(args[0], ".") {
		return nil
	}
	return ours
}

type openscadCommand struct {
	Input        string   `arg:"" help:"A .scad model."`
	Outputs      []string `name:"output" short:"o" sep:"none" required:"" placeholder:"FILE" help:"A file to write; its ending chooses the format."`
	ExportFormat string   `placeholder:"FORMAT" help:"The format: binstl for binary STL, or echo whatever the ending."`
	Deps         string   `short:"d" placeholder:"FILE" help:"Write the files that the outputs depend on, as a rule for make."`
	HardWarnings bool     `name:"hardwarnings" help:"Fail if the model gives a warning."`

	ImgSize    []int     `name:"imgsize" placeholder:"W,H" default:"512,512" help:"The picture's size."`
	Camera     []float64 `placeholder:"N,..." help:"Target, rotation and distance (7 numbers), or eye and target (6)."`
	ViewAll    bool      `name:"viewall" help:"Move the camera to frame the model."`
	AutoCenter bool      `name:"autocenter" help:"Aim the camera at the middle of the model."`
	Projection string    `enum:"p,perspective,o,ortho,orthogonal" default:"p" help:"(p)erspective or (o)rtho."`
	Render     bool      `help:"Make $$preview false in a picture."`

	Enable      []string `placeholder:"FEATURE" help:"lazy-union or all is --lazy-union; the other features need no enabling."`
	Animate     uint16   `placeholder:"N" help:"Write N numbered files for each output, with $$t from 0 to just under 1."`
	Sharding    string   `name:"animate_sharding" placeholder:"I/N" help:"Write only the Ith of N runs of those frames."`
	Summary     []string `enum:"all,cache,time,camera,geometry,bounding-box,area" placeholder:"WHAT" help:"Report all, time, geometry, bounding-box or area."`
	SummaryFile string   `placeholder:"FILE" help:"Write that report here as JSON; - is standard output."`

	// The rest mean nothing here.
	Preview                   bool     `hidden:""`
	Make                      string   `short:"m" hidden:""`
	ColorScheme               string   `name:"colorscheme" hidden:""`
	View                      []string `hidden:""`
	CSGLimit                  string   `name:"csglimit" hidden:""`
	Settings                  []string `name:"export-option" short:"O" sep:"none" hidden:""`
	TraceDepth                string   `hidden:""`
	TraceUsermoduleParameters string   `hidden:""`
	Backend                   string   `hidden:""`
	CheckParameters           string   `hidden:""`
	CheckParameterRanges      string   `hidden:""`
	Debug                     string   `hidden:""`
}

// Help is the text of --help.
func (*openscadCommand) Help() string {
	return `Examples:

  hewn -o part.stl -D n=3 part.scad
  hewn -o part.png --imgsize=800,600 --camera=0,0,0,55,0,25,140 part.scad`
}

func (c *openscadCommand) run(j *job) error {
	switch {
	case len(c.ImgSize) != 2 || min(c.ImgSize[0], c.ImgSize[1]) < 1:
		return usagef("--imgsize takes a width and a height, as in 800,600")
	case len(c.Camera) != 0 && len(c.Camera) != 6 && len(c.Camera) != 7:
		return usagef("--camera takes 7 numbers (target, rotation, distance) or 6 (eye, target)")
	}
	first, end, err := c.frames()
	if err != nil {
		return err
	}
	for _, setting := range c.Settings {
		j.notef("hewn: note: -O %s has no effect here", setting)
	}
	j.flags.LazyUnion = j.flags.LazyUnion || slices.Contains(c.Enable, "lazy-union") || slices.Contains(c.Enable, "all")
	if c.HardWarnings {
		if err := c.refuseWarnings(j); err != nil {
			return err
		}
	}
	start := time.Now()
	var written, depends []string
	for frame := first; frame < end; frame++ {
		for _, output := range c.Outputs {
			name, err := c.export(j, output, frame, func(path string) { depends = append(depends, path) })
			if err != nil {
				return err
			}
			written = append(written, name)
		}
	}
	if err := c.writeRule(j, written, depends); err != nil {
		return err
	}
	return c.summarize(j, time.Since(start))
}

// frames returns the range of the frames to write. Without --animate there is one.
func (c *openscadCommand) frames() (first, end int, err error) {
	shard, shards := uint16(1), uint16(1)
	if c.Sharding != "" {
		_, err := fmt.Sscanf(c.Sharding+"\n", "%d/%d\n", &shard, &shards)
		if err != nil || shard < 1 || shard > shards || c.Animate == 0 {
			return 0, 0, usagef("--animate_sharding goes with --animate, and takes a shard and their number, as in 2/5")
		}
	}
	count := max(int(c.Animate), 1)
	return int(shard-1) * count / int(shards), int(shard) * count / int(shards), nil
}

// export writes one frame of one output, and returns the file's name.
func (c *openscadCommand) export(j *job, output string, frame int, depend func(path string)) (string, error) {
	ending, err := c.ending(output)
	if err != nil {
		return "", err
	}
	var defines []string
	if c.Animate > 0 {
		if output == "-" {
			return "", usagef("an animation cannot go to standard output")
		}
		suffix := filepath.Ext(output)
		output = fmt.Sprintf("%s%05d%s", strings.TrimSuffix(output, suffix), frame, suffix)
		defines = []string{fmt.Sprintf("$t=%v", float64(frame)/float64(c.Animate))}
	}
	picture := ending == ".png" || ending == ".jpg"
	j.adjust = func(options *hewn.Options) {
		options.Defines = slices.Concat(defines, options.Defines)
		options.Preview = picture && !c.Render
		options.Depend = depend
	}
	switch {
	case picture:
		return output, c.picture(j, output)
	case ending == ".echo":
		return output, j.writeEchoes(c.Input, output)
	}
	return output, (&convertCommand{Input: c.Input, Output: output, Text: ending == ".stl" && c.ExportFormat != "binstl"}).run(j)
}

// ending returns the ending of the format that an output is to have.
func (c *openscadCommand) ending(output string) (string, error) {
	named := input.Ending(output)
	if c.ExportFormat == "" {
		return named, nil
	}
	wanted := "." + strings.TrimPrefix(strings.TrimPrefix(c.ExportFormat, "ascii"), "bin")
	if wanted != named && wanted != ".echo" {
		return "", usagef("%s: with --export-format %s, the output's name must end in %s", output, c.ExportFormat, wanted)
	}
	return wanted, nil
}

func (c *openscadCommand) refuseWarnings(j *job) error {
	var first error
	options := j.openOptions()
	options.Echo, options.Warn = nil, func(warning error) {
		if first == nil && !errors.Is(warning, scad.ErrNote) {
			first = warning
		}
	}
	_, err := hewn.Open(j.ctx, c.Input, options)
	return errors.Join(first, err)
}

func (c *openscadCommand) picture(j *job, output string) error {
	if err := j.checkOutput(output); err != nil {
		return err
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	camera := c.camera(s)
	if err := camera.Validate(); err != nil {
		return usagef("--camera: %v", err)
	}
	s.Camera, s.Picture.Width, s.Picture.Height = &camera, c.ImgSize[0], c.ImgSize[1]
	return inFile(c.Input, j.picture(output, s))
}

// camera returns the view that the flags ask for, or else the model.
func (c *openscadCommand) camera(s *scene.Scene) scene.Camera {
	vector := func(at int) geom.Vec3 { return geom.VecFrom([3]float64(c.Camera[at:])) }
	camera := scad.Camera(geom.Vec3{}, geom.V(55, 0, 25), 140)
	switch {
	case len(c.Camera) == 7 && c.Camera[6] == 0:
		camera = scad.Camera(vector(0), vector(3), 1)
		camera.Fit = true
	case len(c.Camera) == 7:
		camera = scad.Camera(vector(0), vector(3), c.Camera[6])
	case len(c.Camera) == 6:
		camera.Eye, camera.Target, camera.Up = vector(0), vector(3), geom.Vec3{}
	case s.Camera != nil:
		camera = *s.Camera
	default:
		camera.Fit = true
	}
	if bounds := s.Bounds(0); c.AutoCenter && bounds.IsFinite() {
		camera.Eye, camera.Target = camera.Eye.Add(bounds.Center().Sub(camera.Target)), bounds.Center()
	}
	camera.Fit, camera.Orthographic = camera.Fit || c.ViewAll, c.Projection[0] == 'o'
	return camera
}

// writeRule writes the file that -d asks for.
func (c *openscadCommand) writeRule(j *job, outputs, depends []string) error {
	if c.Deps == "" {
		return nil
	}
	rule, err := makerule.Format(outputs, depends)
	if err != nil {
		return inFile(c.Deps, err)
	}
	return j.write(c.Deps, func(w io.Writer) error {
		_, err := io.WriteString(w, rule)
		return err
	})
}
