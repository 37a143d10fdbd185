package farm_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/farm"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

// A turntable of a file is rendered on a farm, to the same bytes as on one machine.
func ExampleRender() {
	dir, err := os.MkdirTemp("", "farm")
	check(err)
	defer os.RemoveAll(dir)
	model, spread, local := filepath.Join(dir, "bar.scad"), filepath.Join(dir, "spread.gif"), filepath.Join(dir, "local.gif")
	check(os.WriteFile(model, []byte("length = 1; cube([length, 1, 1]);"), 0o666))

	ctx := context.Background()
	url, stop := startFarm(farm.LoadPicture) // farm.Serve, and farm.Work with this loader
	defer stop()

	open := hewn.Options{Defines: []string{"length=3"}}
	options := render.Options{Picture: scene.Picture{Width: 64, Height: 48}, Material: material.Named("wood")}
	check(farm.Render(ctx, url, spread, farm.Picture{Input: model, Open: open, Options: options, Turntable: true, Frames: 3}, farm.Options{}))

	s, err := hewn.Open(ctx, model, open)
	check(err)
	check(render.Turntable(s, 3, 0).Save(ctx, local, options, render.SaveOptions{}))
	a, err := os.ReadFile(spread)
	check(err)
	b, err := os.ReadFile(local)
	check(err)
	fmt.Println(bytes.Equal(a, b))
	// Output: true
}
