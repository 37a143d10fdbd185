package main

import (
	"time"

	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/farm"
	"github.com/hewn3d/hewn/internal/renderjob"
	"github.com/hewn3d/hewn/internal/stats"
)

// sharedFlags are the ways to render on many machines.
type sharedFlags struct {
	Farm  *string          `placeholder:"URL" help:"Have the workers of this farm do the tracing, such as nats://host:4222."`
	Shard *renderjob.Shard `placeholder:"I/N" help:"Do only the I-th of N equal shares, into a file for hewn merge."`
	accessFlags
}

func (f *sharedFlags) wanted() bool { return f.Farm != nil || f.Shard != nil }

// checkShared refuses flags that do not go with sharing.
func (c *renderCommand) checkShared(output string) error {
	switch f := &c.Shared; {
	case f.Farm != nil && f.Shard != nil:
		return usagef("give only one of --farm and --shard")
	case f.Farm == nil && f.accessFlags != (accessFlags{}):
		return usagef("--creds and the --tls flags need --farm")
	case f.wanted() && (c.Budget != 0 || c.Checkpoint != ""):
		return usagef("--time and --checkpoint are for one machine; bound the work with --spp or --noise")
	case f.Shard != nil && output == "-":
		return usagef("--shard needs -o to name the picture that hewn merge is to make")
	case f.Farm != nil:
		return checkFarmAddress(*f.Farm)
	}
	return nil
}

// render makes the pictures by way of a farm, or makes a shard of them.
func (f *sharedFlags) render(j *job, spec renderjob.Spec, output string) error {
	batch, err := spec.Divide(j.ctx)
	if err != nil {
		return err
	}
	if f.Shard == nil {
		return f.submit(j, batch, output)
	}
	name := f.Shard.FileName(output)
	j.detail("shard", name)
	err = batch.WriteShard(j.ctx, name, *f.Shard, cli.VersionNumber(), j.progress("rendering"))
	if err == nil {
		j.noteWritten(name)
	}
	return err
}

// submit has a farm do a batch's tasks, and writes the pictures.
func (f *sharedFlags) submit(j *job, batch *renderjob.Batch, output string) error {
	options, err := f.options(j)
	if err != nil {
		return err
	}
	assembly, err := batch.Assemble(j.ctx, output)
	if err != nil {
		return err
	}
	assembly.Writer = j.stream(output)
	assembly.Progress = j.progress("rendering")
	var done, received int
	var assembling time.Duration
	start := time.Now()
	err = farm.Run(j.ctx, *f.Farm, farm.Job{Bundle: batch.Bundle, Tasks: batch.Tasks(), Receive: func(task int, result []byte) error {
		done++
		received += len(result)
		defer func(start time.Time) { assembling += time.Since(start) }(time.Now())
		return assembly.Receive(task, result)
	}}, options)
	stats.AddTime(j.ctx, "farm", time.Since(start)-assembling)
	j.detail("result_bytes", received)
	if j.ctx.Err() != nil && done > 0 && done < batch.Tasks() {
		j.notef("the farm keeps the finished tasks, %d of %d; run the same command to go on", done, batch.Tasks())
	}
	return hinted(err)
}
