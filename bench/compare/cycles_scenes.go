package main

import (
	"fmt"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
)

// surface is a material, under the keys of a scene file. peers/cycles.py makes the same from them.
type surface struct {
	Color        [3]float64 `json:"color"`
	Specular     float64    `json:"specular"`
	Metallic     float64    `json:"metallic"`
	Roughness    float64    `json:"roughness"`
	Transmission float64    `json:"transmission"`
	Emission     float64    `json:"emission"`
}

func matte(r, g, b float64) surface { return surface{Color: [3]float64{r, g, b}} }

// prop is an object of a scene file: a flat-shaded mesh.
type prop struct {
	Model    string  `json:"model"`
	Crease   float64 `json:"crease"`
	Material surface `json:"material"`
}

type sun struct {
	Direction [3]float64 `json:"direction"`
	Color     float64    `json:"color"`
	Angle     float64    `json:"angle"`
}

// set is a scene file that both renderers read. The camera looks at the origin.
type set struct {
	Camera struct {
		Eye [3]float64 `json:"eye"`
		FOV float64    `json:"fov"`
	} `json:"camera"`
	Background float64          `json:"background"`
	Lights     []map[string]sun `json:"lights"`
	Objects    []prop           `json:"objects"`

	title string
}

// lightingSets writes the meshes of three scenes, and returns the scenes.
func (b *bench) lightingSets() ([]set, error) {
	figure, err := b.model("armadillo", 0)
	if err != nil {
		return nil, err
	}
	count := 0
	add := func(s csg.Solid, material surface) prop {
		count++
		name := fmt.Sprintf("prop%d.off", count)
		if err != nil {
			return prop{}
		}
		boundary, failure := csg.ToBrep(b.ctx, s, csg.Options{})
		if err = failure; err == nil {
			err = hewn.SaveMesh(b.ctx, b.path(name), placed(boundary.Mesh(), geom.Identity()), hewn.SaveOptions{})
		}
		return prop{Model: name, Material: material}
	}
	box := func(x0, y0, z0, x1, y1, z1 float64) csg.Solid { return csg.Box(geom.V(x0, y0, z0), geom.V(x1, y1, z1)) }
	statue := csg.Mesh(figure).Transform(geom.Rotate(geom.V(0, 0, 1), 180))
	clay, floor := add(statue, matte(0.75, 0.5, 0.3)), add(box(-8, -8, -1.2, 8, 8, -1.001), matte(0.6, 0.6, 0.6))
	lamp := add(box(-0.8, -1.4, 1.98, 0.8, 0.2, 2.02), surface{Emission: 8})
	sets := []set{
		{title: "Scan under sun and sky", Background: 0.35, Objects: []prop{clay, floor},
			Lights: []map[string]sun{{"sun": {[3]float64{1, 1.5, -2}, 0.8, 6}}}},
		{title: "Room with a lamp", Lights: []map[string]sun{}, Objects: []prop{
			clay, lamp, add(csg.Difference(box(-2.6, -5.6, -1.2, 2.6, 1.7, 2.1), box(-2.5, -5.5, -1.001, 2.5, 1.6, 2)), matte(0.7, 0.7, 0.7)),
			add(box(-2.2, 0.2, -1, -1.3, 1.1, 0.8), matte(0.15, 0.55, 0.2)),
		}},
		{title: "Metal and glass", Background: 0.2, Lights: []map[string]sun{}, Objects: []prop{
			floor, lamp, add(statue, surface{Color: [3]float64{0.9, 0.65, 0.3}, Specular: 1, Metallic: 1, Roughness: 0.3}),
			add(csg.Sphere(geom.V(1.1, 0, -0.49), 0.5), surface{Color: [3]float64{1, 1, 1}, Specular: 1, Transmission: 1}),
		}},
	}
	for i := range sets {
		sets[i].Camera.Eye, sets[i].Camera.FOV = [3]float64{0.8, -5, 0.9}, 30
	}
	return sets, err
}
