package farm_test

import (
	"context"
	"fmt"
	"image"
	"log"
	"os"
	"sync"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/farm"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

// A program's own scene is rendered in strips. Its bundle is the radius of a ball.
func Example() {
	const strips = 3
	strip := func(i int) image.Rectangle { return image.Rect(0, 32*i, 128, 32*i+32) }
	build := func(ctx context.Context, bundle []byte) (*render.Renderer, error) {
		var radius float64
		if _, err := fmt.Sscan(string(bundle), &radius); err != nil {
			return nil, err
		}
		ball := csg.Sphere(geom.V(0, 0, 0), radius)
		return render.New(ctx, scene.Of(ball), render.Options{Picture: scene.Picture{Width: 128, Height: 96, Samples: 4}})
	}

	ctx := context.Background()
	url, stop := startFarm(func(ctx context.Context, bundle []byte) (farm.Task, error) {
		r, err := build(ctx, bundle)
		return func(ctx context.Context, i int) ([]byte, error) {
			part, err := r.Region(ctx, strip(i))
			if err != nil {
				return nil, err
			}
			return part.Pix, nil
		}, err
	})
	defer stop()

	picture, filled := image.NewNRGBA(image.Rect(0, 0, 128, 96)), 0
	check(farm.Run(ctx, url, farm.Job{Bundle: []byte("2.5"), Tasks: strips, Receive: func(i int, pixels []byte) error {
		filled += copy(picture.Pix[picture.PixOffset(0, strip(i).Min.Y):], pixels) / 4
		return nil
	}}, farm.Options{}))
	fmt.Println(filled, "pixels")
	// Output: 12288 pixels
}

// startFarm runs a server and a worker, which would be programs on other machines.
func startFarm(load farm.Loader) (url string, stop func()) {
	store, err := os.MkdirTemp("", "farm")
	check(err)
	var others sync.WaitGroup
	ctx, cancel := context.WithCancel(context.Background())
	ready := make(chan string)
	others.Go(func() {
		check(farm.Serve(ctx, store, farm.ServerOptions{Listen: "127.0.0.1:0", Ready: func(url string) { ready <- url }}))
	})
	url = <-ready
	others.Go(func() { check(farm.Work(ctx, url, load, farm.Options{})) })
	return url, func() {
		cancel()
		others.Wait()
		os.RemoveAll(store)
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
