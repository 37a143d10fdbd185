package scad_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/hewn3d/hewn/scad"
)

func ExampleRead() {
	const plate = `
		width = 10;
		echo(area = width * 4);
		cube([width, 4, 1]);`
	model, err := scad.Read(context.Background(), strings.NewReader(plate), scad.Options{
		Defines: []string{"width=25"},
		Echo:    func(line string) { fmt.Println(line) },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Solid.Bounds().Volume())
	// Output:
	// ECHO: area = 100
	// 100
}
