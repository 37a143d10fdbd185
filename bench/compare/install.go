package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// install fetches those of a section's packages that are missing.
func (b *bench) install(s section) error {
	missing := slices.DeleteFunc(slices.Clone(s.debian), func(name string) bool { return b.version(name) != "" })
	if _, err := exec.LookPath("npm"); err != nil && s.npm != nil {
		missing = append(missing, "nodejs", "npm")
	}
	if len(missing) > 0 {
		log.Print("installing the Debian packages ", missing)
		apt := []string{"env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"}
		if os.Geteuid() != 0 {
			apt = slices.Insert(apt, 0, "sudo")
		}
		for _, task := range [][]string{{"update"}, append([]string{"install", "-y", "--no-install-recommends"}, missing...)} {
			if _, err := b.command(slices.Concat(apt, task)...); err != nil {
				return err
			}
		}
	}
	for _, name := range s.npm {
		if err := b.installNPM(name); err != nil {
			return err
		}
	}
	return nil
}

// version returns that of a Debian package, or nothing if it is not installed.
func (b *bench) version(name string) string {
	output, _ := b.command("dpkg-query", "-W", "-f", "${db:Status-Status} ${source:Upstream-Version}\n", name) // fails for an unknown one
	for line := range strings.Lines(string(output)) {
		if version, ok := strings.CutPrefix(strings.TrimSpace(line), "installed "); ok {
			version, _, _ = strings.Cut(version, "+")
			return version
		}
	}
	return ""
}

// installNPM keeps a package, given as name@version, in the user's cache, and links it into the run's folder.
func (b *bench) installNPM(release string) error {
	cache, err := os.UserCacheDir()
	if err != nil {
		return err
	}
	name, _, _ := strings.Cut(release, "@")
	prefix := filepath.Join(cache, "hewn-bench", release)
	if _, err := os.Stat(filepath.Join(prefix, "package-lock.json")); err != nil {
		log.Print("installing the npm package ", release)
		if _, err := b.command("npm", "install", "--ignore-scripts", "--prefix", prefix, release); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(b.path("node_modules"), 0o700); err != nil {
		return err
	}
	if err := os.Symlink(filepath.Join(prefix, "node_modules", name), b.path("node_modules/"+name)); !os.IsExist(err) {
		return err
	}
	return nil
}

// node runs one of the JavaScript drivers from the run's folder, where it finds its package.
func (b *bench) node(answer any, script string, arguments ...string) error {
	text, err := os.ReadFile(b.source("peers/" + script))
	if err == nil {
		err = b.write(script, text)
	}
	if err != nil {
		return err
	}
	return b.ask(answer, append([]string{"node", script}, arguments...)...)
}

// unpack extracts the meshes of CGAL's data set, once.
func (b *bench) unpack() error {
	if _, err := os.Stat(b.path("data")); err == nil {
		return nil
	}
	files, err := b.command("dpkg-query", "-L", dataSet)
	if err != nil {
		return err
	}
	for file := range strings.FieldsSeq(string(files)) {
		if filepath.Base(file) == "data.tar.gz" {
			_, err := b.command("tar", "xzf", file, "data/meshes")
			return err
		}
	}
	return fmt.Errorf("the package %s has no data.tar.gz", dataSet)
}
