package dev.packager.language.sass;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.sass_lang.embedded_protocol.InboundMessage;
import com.sass_lang.embedded_protocol.OutboundMessage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Dart Sass as one process, which is spoken to in its embedded protocol, one sheet at a time. */
final class SassProcess implements AutoCloseable {
  private final List<String> command;
  private final Process process;
  private final CodedInputStream in;
  private final CodedOutputStream out;
  private int compilation;

  SassProcess(List<String> command) {
    this.command = command;
    try {
      process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    } catch (IOException e) {
      throw SassProgram.cannotStart(command, String.valueOf(e.getMessage()));
    }
    in = CodedInputStream.newInstance(process.getInputStream());
    out = CodedOutputStream.newInstance(process.getOutputStream());
  }

  boolean runs(List<String> other) {
    return process.isAlive() && command.equals(other);
  }

  /**
   * Compiles one sheet. The limit is on the time that Sass itself takes.
   *
   * @param host answers a question of Sass's; for a message that needs no answer it gives null
   */
  OutboundMessage.CompileResponse compile(
      InboundMessage.CompileRequest request,
      Function<OutboundMessage, @Nullable InboundMessage> host,
      Duration limit)
      throws IOException, TimeoutException {
    compilation++;
    InboundMessage next = InboundMessage.newBuilder().setCompileRequest(request).build();
    long left = limit.toNanos();
    while (true) {
      long start = System.nanoTime();
      OutboundMessage message = exchange(next, left);
      left -= System.nanoTime() - start;
      if (message.hasCompileResponse()) {
        return message.getCompileResponse();
      }
      if (message.hasError()) {
        throw new IOException(message.getError().getMessage());
      }
      next = host.apply(message);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Ending the process is all that it is for.
  private OutboundMessage exchange(@Nullable InboundMessage message, long nanos)
      throws IOException, TimeoutException {
    CompletableFuture<Boolean> answered = new CompletableFuture<>();
    answered
        .orTimeout(nanos, TimeUnit.NANOSECONDS)
        .exceptionally(late -> process.destroyForcibly().isAlive());
    try {
      OutboundMessage answer = exchange(message);
      // An answer that the timer beat comes from a process that is being ended.
      if (answered.complete(true)) {
        return answer;
      }
    } catch (IOException e) {
      if (answered.complete(true)) {
        throw e;
      }
    } finally {
      answered.complete(true);
    }
    throw new TimeoutException();
  }

  private OutboundMessage exchange(@Nullable InboundMessage message) throws IOException {
    if (message != null) {
      out.writeUInt32NoTag(
          CodedOutputStream.computeUInt32SizeNoTag(compilation) + message.getSerializedSize());
      out.writeUInt32NoTag(compilation);
      message.writeTo(out);
      out.flush();
      process.getOutputStream().flush();
    }
    in.resetSizeCounter();
    CodedInputStream packet = CodedInputStream.newInstance(in.readByteArray());
    packet.readUInt32();
    return OutboundMessage.parseFrom(packet);
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
