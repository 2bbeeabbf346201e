"""A project that takes vaultq from a git URL with FetchContent."""

import shutil

from support.program import PROJECT

from .consumer import ConsumerTest

APP = """
cmake_minimum_required(VERSION 3.25)
project(app LANGUAGES C CXX)

include(FetchContent)
FetchContent_Declare(vaultq GIT_REPOSITORY "${URL}" GIT_TAG main)
FetchContent_MakeAvailable(vaultq)

add_executable(query query.c)
target_link_libraries(query PRIVATE vaultq::vaultq)
add_executable(query_static query.c)
target_link_libraries(query_static PRIVATE vaultq::static)
add_executable(dashboard ../cpp/dashboard.cc)
target_link_libraries(dashboard PRIVATE vaultq::vaultq)
"""


class FetchTest(ConsumerTest):
    def publish(self):
        """A repository of the sources as they are now, committed or not."""
        repository = self.scratch / "published"
        for folder in "parser", "index", "engine", "tests":
            shutil.copytree(PROJECT / folder, repository / folder)
        shutil.copy(PROJECT / "CMakeLists.txt", repository)
        git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for command in ["init", "-b", "main"], ["add", "."], ["commit", "-m", "Publish"]:
            self.tool(*git, *command, cwd=repository)
        return repository.as_uri()

    def test_builds_the_library_and_nothing_else(self):
        source = self.copy_sample("c")
        self.copy_sample("cpp")
        (source / "CMakeLists.txt").write_text(APP)
        options = [f"-DURL={self.publish()}", "-DCMAKE_CXX_FLAGS=-O0"]
        # Either of these would be a failure to configure if vaultq asked for it.
        options += [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("GTest", "CLI11")]
        if shutil.which("ccache"):
            options.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")
        build = self.build_project(source, *options, env={"CCACHE_BASEDIR": str(self.scratch)})

        self.check_answers(build / "query")
        self.check_answers(build / "query_static")
        fetched = build / "_deps/vaultq-build"
        self.assertTrue((fetched / "engine/libvaultq.so").exists())
        for unwanted in "tests", "vaultq", "engine/cli":
            self.assertFalse((fetched / unwanted).exists(), unwanted)
