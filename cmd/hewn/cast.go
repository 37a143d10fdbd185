package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"

	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/stats"
)

type castCommand struct {
	Input  string `arg:"" help:"A scene, model, mesh or voxel file."`
	Rays   string `required:"" placeholder:"FILE" help:"Six little-endian float32 for each ray: its origin, then its direction. - is standard input."`
	Output string `short:"o" required:"" placeholder:"HITS" help:"Gets one float32 for each ray. - is standard output."`
	Kernel string `placeholder:"NAME" help:"The tracer's inner loops: portable, avx2, avx512 or neon (default: the fastest)."`
}

// Help is the text of --help.
func (*castCommand) Help() string {
	return `A ray's result is the least t > 0 at which origin + t * direction meets the surface from either side, or +Inf. Directions need not have length 1.

Examples:

  hewn cast part.stl --rays rays.f32 -o hits.f32
  hewn cast scene.yaml --rays rays.f32 -o hits.f32 --json`
}

const (
	rayBytes = 24
	// castBatch is large enough to keep the tracer's lanes full, and small enough to share out evenly.
	castBatch = 1 << 14
)

func (c *castCommand) run(j *job) error {
	if c.Input == "-" && c.Rays == "-" {
		return usagef("the model and the rays cannot both come from standard input")
	}
	if err := j.checkOutput(c.Output); err != nil {
		return err
	}
	stop := stats.Time(j.ctx, "load")
	rays, err := c.readRays(j)
	distances := slices.Repeat([]float32{float32(math.Inf(1))}, len(rays)) // the system hands over memory when it is first written
	stop()
	if err != nil {
		return inFile(c.Rays, err)
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	tracer, err := j.tracer(s, c.Kernel)
	if err != nil {
		return inFile(c.Input, err)
	}
	report := j.progress("casting")
	stop = stats.Time(j.ctx, "trace")
	err = parallel.Ranges(j.ctx, len(rays), castBatch, func(_, from, to int) error {
		tracer.Distances(rays[from:to], distances[from:to])
		report(to, len(rays))
		return nil
	})
	stop()
	if err != nil {
		return err
	}
	j.detail("rays", len(rays))
	j.detail("kernel", tracer.Kernel())
	return j.write(c.Output, func(w io.Writer) error { return binary.Write(w, binary.LittleEndian, distances) })
}

func (c *castCommand) readRays(j *job) (rays [][6]float32, err error) {
	source := j.stdin
	if c.Rays != "-" {
		file, err := os.Open(c.Rays)
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, failure.Err
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Size() <= memory.Limit() {
			rays = make([][6]float32, 0, info.Size()/rayBytes)
		}
		source = file
	}
	reader, most := bufio.NewReaderSize(source, 1<<16), memory.Limit()/rayBytes/2
	for record := make([]byte, rayBytes); ; {
		if n, err := io.ReadFull(reader, record); errors.Is(err, io.EOF) {
			return rays, nil
		} else if errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, fmt.Errorf("ray %d is cut short after %d bytes; each ray is six float32, or %d bytes", len(rays)+1, n, rayBytes)
		} else if err != nil {
			return nil, err
		}
		if int64(len(rays)) >= most {
			return nil, fmt.Errorf("there is memory for only %d rays; cast them in parts", most)
		}
		var ray [6]float32
		for k := range ray {
			ray[k] = math.Float32frombits(binary.LittleEndian.Uint32(record[4*k:]))
		}
		rays = append(rays, ray)
	}
}
