// Package golden pins what users see: programs, costs, error texts, the examples and the commands in the manual.
// It has only tests. After a change that is meant, "go test ./golden -update" rewrites all that they compare with.
package golden

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

var binaryFolder string

func TestMain(m *testing.M) {
	defer func() { _ = os.RemoveAll(binaryFolder) }()
	m.Run()
}

var buildOnce = sync.OnceValue(func() (err error) {
	if binaryFolder, err = os.MkdirTemp("", "qsmtc"); err != nil {
		return err
	}
	build := exec.Command("go", "build", "-buildvcs=false", "-o", binaryFolder+string(filepath.Separator), "../cmd/qsmtc")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	return nil
})

// binary returns the path of the command, built away from the checkout.
func binary(t *testing.T) string {
	t.Helper()
	must(t, buildOnce())
	_, err := os.ReadDir("../cmd/qsmtc") // so that go test forgets its cached result when these files change
	must(t, err)
	return filepath.Join(binaryFolder, "qsmtc")
}

// updating reports whether goldie's -update flag is set.
func updating() bool { return flag.Lookup("update").Value.String() == "true" }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
