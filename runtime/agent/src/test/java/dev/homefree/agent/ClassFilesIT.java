package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RET;
import static org.objectweb.asm.Opcodes.V1_1;
import static org.objectweb.asm.Opcodes.V1_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.Attribute;
import org.objectweb.asm.ByteVector;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/** Class files that today's compilers do not write, and methods at the JIT's limits. */
@Timeout(120)
class ClassFilesIT {
  @TempDir Path classes;

  /** Writes a class whose {@code main} prints what a thousand calls of {@code read} add up to. */
  private List<String> program(int version, Consumer<ClassWriter> read) throws IOException {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(version, ACC_PUBLIC | ACC_SUPER, "odd/Odd", null, "java/lang/Object", null);
    writer.visitField(ACC_STATIC, "value", "I", null, 3);
    read.accept(writer);
    Files.write(
        Files.createDirectories(classes.resolve("odd")).resolve("Odd.class"), writer.toByteArray());
    Path main =
        Files.writeString(
            classes.resolve("Main.java"),
            """
            public class Main {
              public static void main(String[] args) throws Exception {
                var read = Class.forName("odd.Odd").getMethod("read", Object.class);
                int sum = 0;
                for (int i = 0; i < 1000; i++) sum += (Integer) read.invoke(null, Main.class);
                System.out.println(sum);
              }
            }
            """);
    Jdk.CURRENT.compile(classes, List.of(main.toString()));
    return List.of("-cp", classes.toString(), "Main");
  }

  private static MethodVisitor read(ClassWriter writer, int access) {
    return writer.visitMethod(
        ACC_PUBLIC | ACC_STATIC | access, "read", "(Ljava/lang/Object;)I", null, null);
  }

  private static void returnValue(MethodVisitor code) {
    code.visitFieldInsn(GETSTATIC, "odd/Odd", "value", "I");
    code.visitInsn(IRETURN);
    code.visitMaxs(0, 0);
  }

  /** As the compilers of Java 1.1 wrote a synchronized block. */
  private static void blockWithSubroutine(ClassWriter writer) {
    MethodVisitor code = read(writer, 0);
    Label start = new Label();
    Label thrown = new Label();
    Label release = new Label();
    code.visitTryCatchBlock(start, thrown, thrown, null);
    code.visitVarInsn(ALOAD, 0);
    code.visitVarInsn(ASTORE, 1);
    code.visitVarInsn(ALOAD, 1);
    code.visitInsn(MONITORENTER);
    code.visitLabel(start);
    code.visitFieldInsn(GETSTATIC, "odd/Odd", "value", "I");
    code.visitVarInsn(ISTORE, 2);
    code.visitJumpInsn(JSR, release);
    code.visitVarInsn(ILOAD, 2);
    code.visitInsn(IRETURN);
    code.visitLabel(thrown);
    code.visitVarInsn(ALOAD, 1);
    code.visitInsn(MONITOREXIT);
    code.visitInsn(ATHROW);
    code.visitLabel(release);
    code.visitVarInsn(ASTORE, 3);
    code.visitVarInsn(ALOAD, 1);
    code.visitInsn(MONITOREXIT);
    code.visitVarInsn(RET, 3);
    code.visitMaxs(0, 0);
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void aSubroutineThatReleasesTheMonitor(Jdk jdk) throws IOException {
    jdk.same("POLLING", "", program(V1_1, ClassFilesIT::blockWithSubroutine))
        .assertMostlyElided("Odd.read");
  }

  @Test
  void aMonitorThatNativeCodeCanTakeIsNotElided() throws IOException {
    Run run =
        Jdk.CURRENT.same(
            "POLLING",
            "",
            program(
                V1_8,
                writer -> {
                  writer.visitMethod(
                      ACC_STATIC | ACC_NATIVE | ACC_SYNCHRONIZED, "poke", "()V", null, null);
                  returnValue(read(writer, ACC_SYNCHRONIZED));
                }));

    assertThat(run.err())
        .contains("odd.Odd may take it in a way")
        .doesNotContainPattern("elided [1-9]");
  }

  @Test
  void aClassThatCannotBeReadStaysAsItIs() throws IOException {
    Attribute garbage =
        new Attribute("RuntimeInvisibleAnnotations") {
          @Override
          protected ByteVector write(
              ClassWriter writer, byte[] code, int length, int stack, int locals) {
            return new ByteVector().putShort(1).putShort(0xFFFF).putShort(0);
          }
        };
    Run run =
        Jdk.CURRENT.same(
            "POLLING",
            "",
            program(
                V1_8,
                writer -> {
                  MethodVisitor code = read(writer, ACC_SYNCHRONIZED);
                  code.visitAttribute(garbage);
                  returnValue(code);
                }));

    assertThat(run.err())
        .containsOnlyOnce("cannot read odd.Odd")
        .doesNotContainPattern("elided [1-9]");
  }

  @ParameterizedTest
  @ValueSource(ints = {7000, 7900, 7995})
  void aMethodThatTheJitWouldCompileStillIs(int bytes) throws IOException {
    List<String> command = new ArrayList<>(List.of("-Xbatch", "-XX:+PrintCompilation"));
    command.addAll(
        program(
            V1_8,
            writer -> {
              MethodVisitor code = read(writer, ACC_SYNCHRONIZED);
              IntStream.range(0, bytes).forEach(unused -> code.visitInsn(NOP));
              returnValue(code);
            }));
    Run run = Jdk.CURRENT.pinned("LOCKING", "", command);

    assertThat(run.output())
        .contains("3000")
        .containsPattern("odd.Odd::read \\(\\d+ bytes\\)\\n")
        .doesNotContainPattern("Odd::read.*SKIPPED");
  }
}
