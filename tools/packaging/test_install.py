# SPDX-License-Identifier: GPL-2.0-only
"""Both ways to install, as a user meets them: in a Debian system with its stock kernel."""

import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from debian_system import DebianSystem, make_disk

from emulator.host import ROOT, run, step
from emulator.model import Model
from emulator.panel import Panel

CLONE = "/home/member/clone"
CONFIG = "/boot/firmware/config.txt"
CONFIG_TEXT = b"dtparam=audio=on\n"

# The commands that install, and those that remove.
ROUTES = {
    "make": (f"make -C {CLONE} install", f"make -C {CLONE} uninstall"),
    "deb": (f"runuser -u member -- make -C {CLONE} deb && apt-get -y install {CLONE}/build/*.deb",
            "apt-get -y purge hd44780-vt"),
}
PANELS = {
    "pins": Panel(properties={"label": "front"}),
    "backpack": Panel("20x4", "backpack", properties={"label": "rack 1/top"}),
    "unlabelled": Panel(compatible="hit,hd44780"),
}
LINKS = {"pins": "/dev/lcd-front", "backpack": "/dev/lcd-rack_1_top"}

# Where a running system, dpkg and DKMS keep their own records.
NOT_OURS = ("/home", "/tmp", "/var/cache", "/var/log", "/var/tmp", "/var/lib/apt", "/var/lib/dpkg",
            "/var/lib/systemd", "/var/lib/dkms/mok.*")


def files(system):
    """Every path with its type, mode and owner and, for a file, its size."""
    skipped = " ".join(f"-path '{path}' -prune -o" for path in NOT_OURS)
    listing = system.check(rf"find / -xdev {skipped} -type f -printf '%p\t%M %U:%G\t%s\n' "
                           r"-o -printf '%p\t%M %U:%G\t\n'")
    return {path: tuple(rest) for path, *rest in (line.split("\t")
                                                  for line in listing.splitlines())}


def as_user(system, user, script):
    return system.run(f"runuser -u {user} -- sh -c {shlex.quote(script)}")


def as_member(system, script):
    result = as_user(system, "member", script)
    assert result.status == 0, result.output
    return result.output


def sysfs(system, name):
    return system.check(f"echo {PANELS[name].device(name).path}/misc/lcd*").strip()


def node(system, name):
    return "/dev/" + Path(sysfs(system, name)).name


def glass(system, name):
    system.check(f"sync {node(system, name)}")
    return Model(system, name).glass()


@dataclass
class Installation:
    disk: Path
    before: dict
    added: dict
    output: str


def install(route, folder):
    run("tools/packaging/copy-source", folder / "clone", "Makefile", "Kbuild", "README.md",
        "Documentation", "debian", "drivers", "dt-bindings", "overlays", "tools", cwd=ROOT)
    run("tar", "-czf", "clone.tgz", "clone", cwd=folder)
    make_disk(folder / "disk")

    with step(f"\nInstalling by the route {route!r}"), DebianSystem(folder / "disk", {}) as system:
        system.put(folder / "clone.tgz", "/run/clone.tgz")
        system.check("""set -e
            useradd --create-home --groups video member
            useradd outsider
            mkdir -p /boot/firmware/overlays""")
        system.write_file(CONFIG, CONFIG_TEXT)
        as_member(system, "tar -xf /run/clone.tgz -C /home/member")

        before = files(system)
        output = system.check(ROUTES[route][0])
        added = {path: facts for path, facts in files(system).items() if path not in before}
        if route == "deb":
            package = system.check(f"echo {CLONE}/build/*.deb").strip()
            (folder / "package.deb").write_bytes(system.read_file(package))
        system.switch_off()
    return Installation(folder / "disk", before, added, output)


@pytest.fixture(scope="module")
def installations(tmp_path_factory):
    """Gives the installation by a route, which is made when first asked for."""
    made = {}

    def get(route):
        if route not in made:
            made[route] = install(route, tmp_path_factory.mktemp(route))
        return made[route]

    yield get
    for installation in made.values():
        installation.disk.unlink()


@pytest.fixture(scope="module", params=ROUTES)
def route(request):
    return request.param


@pytest.fixture(scope="module")
def installation(installations, route):
    return installations(route)


@pytest.fixture(scope="module")
def system(installation):
    """The first boot after installing."""
    with DebianSystem(installation.disk, PANELS) as system:
        system.loaded_at_boot = system.is_loaded("hd44780_vt")
        system.connect_panels()
        for name, panel in PANELS.items():
            system.check(f"timeout 60 sh -c 'until [ -d {panel.device(name).path}/misc ]; "
                         "do sleep 0.2; done'")
        system.check("udevadm settle")
        yield system
        assert system.kernel_report() == ""


def test_the_module_loads_by_itself(system):
    assert system.loaded_at_boot
    assert "/updates/dkms/" in system.check("modinfo -n hd44780_vt")


@pytest.mark.parametrize("name", PANELS)
def test_each_kind_of_node_would_load_it(system, name):
    alias = system.read_file(f"{PANELS[name].device(name).path}/modalias").decode().strip()
    assert "hd44780_vt" in system.check(f"modprobe --resolve-alias {shlex.quote(alias)}").split()


def test_the_user_is_told_what_to_add_to_config_txt(installation, system):
    assert CONFIG in installation.output
    assert "dtoverlay=hd44780-vt " in installation.output
    assert system.read_file(CONFIG) == CONFIG_TEXT


def test_the_overlays_are_on_the_boot_partition_even_after_a_new_kernel(system):
    compare = "diff -r /usr/share/hd44780-vt/overlays /boot/firmware/overlays"
    assert system.listdir("/boot/firmware/overlays")
    system.check(compare)
    system.check(f"rm /boot/firmware/overlays/* && /etc/kernel/postinst.d/*hd44780-vt && {compare}")


def test_the_kernels_own_module_is_blacklisted(system):
    assert "blacklist hd44780" in system.check("modprobe --showconfig | grep ^black").splitlines()


def test_the_clone_holds_no_file_of_root(system):
    assert system.check(f"find {CLONE} -user root") == ""


@pytest.mark.parametrize("name", PANELS)
@pytest.mark.parametrize("rebound", [False, True])
def test_group_video_has_access_and_nobody_else(system, name, rebound):
    if rebound:
        device = PANELS[name].device(name)
        for action in ("unbind", "bind"):
            system.write_file(f"/sys/bus/{device.bus}/drivers/hd44780_vt/{action}", device.name)
        system.check("udevadm settle")
    path, folder = node(system, name), sysfs(system, name)

    as_member(system, rf"""set -e
        echo 1 >{folder}/clear
        echo 00 0a 1f 1f 0e 04 00 00 >{folder}/glyph1
        printf 'Hello \001' >{path}
        echo 'by sysfs' >{folder}/line2
        grep -q 'by sysfs' {folder}/line2""")

    for attempt in (f"echo no >{path}", f"cat {path}", f"echo 1 >{folder}/clear",
                    f"echo >{folder}/glyph1", f"echo no >{folder}/line1", f"cat {folder}/line1"):
        assert "Permission denied" in as_user(system, "outsider", attempt).output, attempt
    assert as_user(system, "outsider", f"find {folder}/ -type f -writable").output == ""
    writable = f"find {folder}/ -maxdepth 1 -type f -perm -u+w ! -writable -printf '%f '"
    assert as_member(system, writable).split() == ["uevent"]

    seen = glass(system, name)
    assert [row.rstrip() for row in seen.text[:2]] == ["Hello \x01", "by sysfs"]
    assert seen.cgram[0][8:16] == bytes.fromhex("00 0a 1f 1f 0e 04 00 00")


def test_labels_become_links(system):
    assert sorted(system.check("ls -d /dev/lcd-*").split()) == sorted(LINKS.values())
    for name, link in LINKS.items():
        assert system.check(f"realpath {link}").strip() == node(system, name)


def test_terminfo(system):
    as_member(system, f"(tput -T hd44780 clear; tput -T hd44780 cup 1 3; printf x) "
                      f">{LINKS['pins']}")
    assert [row.rstrip() for row in glass(system, "pins").text] == ["", "   x"]


def test_lcdctl(system):
    as_member(system, f"lcdctl -d {LINKS['pins']} print installed")
    assert glass(system, "pins").text[0].rstrip() == "installed"
    assert "video" in as_user(system, "outsider", f"lcdctl -d {LINKS['pins']} print no").output
    system.check("""set -e
        zgrep -q '^.TH' /usr/share/man/man1/lcdctl.1.gz
        bash -c '. /usr/share/bash-completion/completions/lcdctl && complete -p lcdctl'""")


# The last test of each route.
def test_removal_leaves_nothing(route, installation, system):
    system.check(ROUTES[route][1])
    assert set(files(system).items()) ^ set(installation.before.items()) == set()
    assert system.read_file(CONFIG) == CONFIG_TEXT


def test_both_routes_install_the_same(installations):
    by_make, by_deb = ({(path, kind) for path, (kind, _) in installations(route).added.items()}
                       for route in ROUTES)
    assert by_make - by_deb == set()
    assert {path for path, _ in by_deb - by_make if not path.startswith("/usr/share/lintian")} == {
        "/usr/share/doc/hd44780-vt/changelog.gz", "/usr/share/doc/hd44780-vt/copyright"}


def test_lintian_finds_nothing(installations):
    package = installations("deb").disk.with_name("package.deb")
    done = subprocess.run(["lintian", "--allow-root", "--display-info", "--pedantic", package],
                          capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "")
