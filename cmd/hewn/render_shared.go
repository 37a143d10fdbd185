package main

import (
	"time"

	"github.com/hewn3d/hewn/farm"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/render"
)

// sharedFlags are the ways to render on many machines.
type sharedFlags struct {
	Farm  *string    `placeholder:"URL" help:"Have the workers of this farm do the tracing, such as nats://host:4222."`
	Shard *shardFlag `placeholder:"I/N" help:"Do only the I-th of N equal shares, into a file for hewn merge."`
	accessFlags
}

func (f *sharedFlags) wanted() bool { return f.Farm != nil || f.Shard != nil }

// checkShared refuses flags that do not go with sharing.
func (c *renderCommand) checkShared() error {
	switch f := &c.Shared; {
	case f.Farm != nil && f.Shard != nil:
		return usagef("give only one of --farm and --shard")
	case f.Farm == nil && f.accessFlags != (accessFlags{}):
		return usagef("--creds and the --tls flags need --farm")
	case f.wanted() && (c.Budget != 0 || c.Checkpoint != ""):
		return usagef("--time and --checkpoint are for one machine; bound the work with --spp or --noise")
	case f.Shard != nil && c.Output == "-":
		return usagef("--shard needs -o to name the picture that hewn merge is to make")
	case f.Farm != nil:
		return checkFarmAddress(*f.Farm)
	}
	return nil
}

// share renders pictures by way of a farm, or renders a shard of them. The scenes must have been read
// by way of a snapshot.
func (c *renderCommand) share(j *job, stills []still, options render.Options) error {
	options.Time, options.Progress = stills[0].time, nil
	first, err := c.build(j, stills[0].scene, options)
	if err != nil {
		return err
	}
	b := &batch{files: input.SnapshotOf(j.ctx), options: options, stills: stills, latest: first, order: order{
		Input: c.Input, Format: c.format, Open: j.flags.openFlags, Picture: c.Picture, Camera: c.Camera, Look: c.Look, Animation: c.Animation,
		Room: options.Room, Section: options.Section, Frames: len(stills), Size: first.Bounds().Size(),
	}}
	b.divide(first.Options().Samples)
	bundle, err := b.pack(b.files)
	if err != nil {
		return err
	}
	j.detail("tasks", b.tasks())
	j.detail("bundle_bytes", len(bundle))
	if c.Shared.Shard != nil {
		return writeShard(j, b, bundle, *c.Shared.Shard, c.Output)
	}
	return c.submit(j, b, bundle)
}

// submit has a farm do a batch's tasks, and writes the pictures.
func (c *renderCommand) submit(j *job, b *batch, bundle []byte) error {
	options, err := c.Shared.options(j)
	if err != nil {
		return err
	}
	pictures, err := newAssembly(j, b, c.Output)
	if err != nil {
		return err
	}
	report, done, received := j.progress("rendering"), 0, 0
	start, assembling := time.Now(), time.Duration(0)
	err = farm.Run(j.ctx, *c.Shared.Farm, farm.Job{Bundle: bundle, Tasks: b.tasks(), Receive: func(task int, result []byte) error {
		done, received = done+1, received+len(result)
		report(done, b.tasks())
		defer func(start time.Time) { assembling += time.Since(start) }(time.Now())
		return pictures.receive(task, result)
	}}, options)
	j.addSeconds("farm", time.Since(start)-assembling)
	j.detail("result_bytes", received)
	if j.ctx.Err() != nil && done > 0 && done < b.tasks() {
		j.notef("the farm keeps the finished tasks, %d of %d; run the same command to go on", done, b.tasks())
	}
	if err == nil && !c.Animation.wanted() {
		j.noteWritten(c.Output)
	}
	return hinted(err)
}
