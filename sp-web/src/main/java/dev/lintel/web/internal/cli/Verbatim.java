package dev.lintel.web.internal.cli;

import java.util.Stack;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Takes an option's value as it stands: an ID, or a provider's opaque subject, may begin like an option. */
final class Verbatim implements IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // The type is picocli's choice.
    public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
        if (arguments.isEmpty() || arguments.peek().isEmpty() || option.getValue() != null) {
            throw new ParameterException(command.commandLine(), "Give one " + option.paramLabel() + ".");
        }
        option.setValue(arguments.pop());
    }
}
