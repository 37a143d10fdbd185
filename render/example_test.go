package render_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

func ExampleSave() {
	part := csg.Difference(
		csg.Box(geom.V(-1, -1, -1), geom.V(1, 1, 1)),
		csg.Sphere(geom.V(0, 0, 0), 1.3),
	).WithMaterial(material.Named("brass"))
	if err := render.Save(context.Background(), "part.png", scene.Of(part), render.Options{}); err != nil {
		log.Fatal(err)
	}
}

func ExampleRenderer_Image() {
	ctx := context.Background()
	options := render.Options{Picture: scene.Picture{Width: 64, Height: 48}, Transparent: true}
	r, err := render.New(ctx, scene.Of(csg.Sphere(geom.V(0, 0, 0), 1)), options)
	if err != nil {
		log.Fatal(err)
	}
	picture, err := r.Image(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("alpha in a corner:", picture.NRGBAAt(0, 0).A, "and in the middle:", picture.NRGBAAt(32, 24).A)
	// Output: alpha in a corner: 0 and in the middle: 255
}
