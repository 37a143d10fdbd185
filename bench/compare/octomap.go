package main

import "fmt"

// octomap runs bench/octomap, which prints a table of its own.
func octomap(b *bench) error {
	// The two end a ray up to a voxel apart, which in a shallower tree would change too many answers.
	depth, points := b.size(9, 8), b.size(1_000_000, 10_000)
	output, err := b.command("go", "run", "-C", b.root, "./bench/octomap", "-depth", fmt.Sprint(depth), "-points", fmt.Sprint(points), "-runs", fmt.Sprint(b.runs()))
	if err != nil {
		return err
	}
	fmt.Printf("OctoMap %s. One thread, the best of %d runs; every answer is compared. %d point queries, and a tenth as many of the others, in trees of depth %d with %s",
		b.version("liboctomap-dev"), b.runs(), points, depth, output)
	return nil
}
