package dev.fadeline.cli;

import picocli.AutoComplete;

/** Prints the Bash completion script, for the installer. */
public final class Completion {
    private Completion() {}

    public static void main(String[] args) {
        System.out.print(AutoComplete.bash("fadeline", Main.commandLine("", Console.ofProcess(), new Interrupts())));
    }
}
