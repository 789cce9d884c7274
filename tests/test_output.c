/* Output files appear whole or not at all. */
#include "io/output.h"
#include "support/files.h"
#include <dirent.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_greeting(void *path) {
    Text text = {0};
    text_add(&text, "good morning\n");
    output_write(path, &text);
}

static void check(void *path) { output_check(path); }

static int files_here(void) {
    DIR *folder = opendir(".");
    int count = -2;
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

static void replacing_keeps_permissions_and_links(void **state) {
    (void)state;
    assert_int_equal(chmod(put_file("file", "a longer text than the greeting"), 0640), 0);
    assert_true(symlink("file", "link") == 0 && symlink("later", "dangling") == 0);
    write_greeting("link");
    write_greeting("dangling");
    assert_string_equal(file_text("file"), "good morning\n");
    assert_string_equal(file_text("later"), "good morning\n");
    struct stat status;
    assert_true(stat("file", &status) == 0 && (status.st_mode & 0777) == 0640);
    assert_true(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
    assert_int_equal(files_here(), 4);
}

static void checking_changes_nothing(void **state) {
    (void)state;
    output_check("new");
    output_check(put_file("old", "kept"));
    assert_string_equal(file_text("old"), "kept");
    assert_int_equal(files_here(), 1);
    assert_mentions(failure_of(check, "missing/new", BLB_ERROR_OUTPUT), "missing/new: cannot write the file: No such");
    assert_mentions(failure_of(check, ".", BLB_ERROR_OUTPUT), "Is a directory");
    assert_mentions(failure_of(check, "", BLB_ERROR_OUTPUT), "cannot write");
}

static void a_failed_write_keeps_the_old_file(void **state) {
    (void)state;
    put_file("old", "kept");
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){5, before.rlim_max}), 0);
    const char *message = failure_of(write_greeting, "old", BLB_ERROR_OUTPUT);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_mentions(message, "old: cannot write the file: File too large");
    assert_string_equal(file_text("old"), "kept");
    assert_int_equal(files_here(), 1);
}

static void a_pipe_is_written_in_place(void **state) {
    (void)state;
    assert_int_equal(mkfifo("pipe", 0600), 0);
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    write_greeting("pipe");
    char received[32] = "";
    assert_true(read(reader, received, sizeof received - 1) > 0);
    close(reader);
    assert_string_equal(received, "good morning\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FILE_TEST(replacing_keeps_permissions_and_links),
        FILE_TEST(checking_changes_nothing),
        FILE_TEST(a_failed_write_keeps_the_old_file),
        FILE_TEST(a_pipe_is_written_in_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
