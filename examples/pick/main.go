// Pick finds what is under the mouse, before and after something moves.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

const (
	scenery scene.Mask = 1 << iota
	props
)

func main() {
	var live scene.Live
	add := func(name, made string, solid csg.Solid, layers scene.Mask) scene.Handle {
		body := scene.Body{Name: name, Solid: solid.WithMaterial(&material.Material{Name: made}), Layers: layers}
		handle, err := live.Add(context.Background(), body, geom.Identity())
		if err != nil {
			log.Fatal(err)
		}
		return handle
	}
	add("floor", "stone", csg.Box(geom.V(-9, -9, -1), geom.V(9, 9, 0)), scenery)
	ball := add("ball", "brass", csg.Sphere(geom.V(0, 0, 1), 1), props)

	const width, height = 1280.0, 720.0
	camera := scene.Camera{Eye: geom.V(0, -8, 5), Target: geom.V(0, 0, 1), FOV: 40}
	click := func(x, y float64, mask scene.Mask) {
		ray := camera.Ray(geom.V2(x/width, y/height), width/height)
		pick, ok := live.Pick(ray, math.Inf(1), mask)
		if !ok {
			fmt.Println("nothing")
			return
		}
		body, _, _ := live.Get(pick.Body)
		fmt.Printf("the %s %s, face %d, %.2f away\n", pick.Material.Name, body.Name, pick.Face, pick.T)
	}

	click(640, 360, scene.AllLayers)
	if err := live.Move(ball, geom.Translate(geom.V(3, 0, 0))); err != nil {
		log.Fatal(err)
	}
	click(640, 360, scene.AllLayers)
	click(640, 360, props)
}
