package io.zfp4j.stencil.internal.equations;

import io.zfp4j.internal.codec.Kernels;
import java.util.function.IntUnaryOperator;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Generates a loop with the explicit vectors of {@code jdk.incubator.vector}. For {@code a + s * b}
 * on floats:
 *
 * <pre>{@code
 * for (; x + SPECIES.length() <= to; x += SPECIES.length())
 *   fromArray(SPECIES, a, x).add(broadcast(SPECIES, s).mul(fromArray(SPECIES, b, x))).intoArray(out, x);
 * }</pre>
 *
 * @param type float or double
 * @param rowVariables the local variable of each row operand
 * @param scalarVariables that of each scalar operand
 * @param x that of the index
 */
record VectorCode(
    MethodVisitor code,
    Type type,
    IntUnaryOperator rowVariables,
    IntUnaryOperator scalarVariables,
    int x) {
  /** Explicit vectors are used wherever the codec uses them. */
  static final boolean IS_USED = Kernels.hasVectorKernel();

  private static final String PACKAGE = "jdk/incubator/vector/";
  private static final String SPECIES = "L" + PACKAGE + "VectorSpecies;";

  static {
    ModuleLayer.boot()
        .findModule("jdk.incubator.vector")
        .ifPresent(VectorCode.class.getModule()::addReads);
  }

  static boolean canCompute(Program.Formula formula) {
    return formula.operator().vectorizes()
        && formula.arguments().stream().allMatch(VectorCode::canCompute);
  }

  /** Leaves the index at the first cell that it has not computed. */
  void emitLoop(Program.Formula formula, int output, int toVariable) {
    Label top = new Label();
    Label end = new Label();
    code.visitLabel(top);
    code.visitVarInsn(Opcodes.ILOAD, x);
    code.visitVarInsn(Opcodes.ILOAD, toVariable);
    emitLanes();
    code.visitInsn(Opcodes.ISUB);
    code.visitJumpInsn(Opcodes.IF_ICMPGT, end);
    emit(formula);
    emitElement(output, 0);
    invoke(Opcodes.INVOKEVIRTUAL, "intoArray", "([" + type + "I)V");
    code.visitVarInsn(Opcodes.ILOAD, x);
    emitLanes();
    code.visitInsn(Opcodes.IADD);
    code.visitVarInsn(Opcodes.ISTORE, x);
    code.visitJumpInsn(Opcodes.GOTO, top);
    code.visitLabel(end);
  }

  private void emit(Program.Formula formula) {
    switch (formula.operator()) {
      case CONSTANT -> {
        emitSpecies();
        code.visitVarInsn(
            type.getOpcode(Opcodes.ILOAD), scalarVariables.applyAsInt(formula.operand()));
        invoke(Opcodes.INVOKESTATIC, "broadcast", "(" + SPECIES + type + ")L" + vector() + ";");
      }
      case READ -> emitLoad(formula.operand(), 0);
      case SHIFT -> emitLoad(formula.arguments().get(0).operand(), formula.operand());
      default -> {
        formula.arguments().forEach(this::emit);
        // The Vector API has the first three letters of each name, as in sub and neg, but sqrt
        // whole.
        String name = formula.operator().lowerCase();
        String other = formula.arguments().size() == 2 ? "L" + PACKAGE + "Vector;" : "";
        invoke(
            Opcodes.INVOKEVIRTUAL,
            name.length() > 4 ? name.substring(0, 3) : name,
            "(" + other + ")L" + vector() + ";");
      }
    }
  }

  private void emitLoad(int row, int offset) {
    emitSpecies();
    emitElement(row, offset);
    invoke(Opcodes.INVOKESTATIC, "fromArray", "(" + SPECIES + "[" + type + "I)L" + vector() + ";");
  }

  private void emitElement(int row, int offset) {
    code.visitVarInsn(Opcodes.ALOAD, rowVariables.applyAsInt(row));
    code.visitVarInsn(Opcodes.ILOAD, x);
    code.visitLdcInsn(offset);
    code.visitInsn(Opcodes.IADD);
  }

  private void emitSpecies() {
    code.visitFieldInsn(Opcodes.GETSTATIC, vector(), "SPECIES_PREFERRED", SPECIES);
  }

  private void emitLanes() {
    emitSpecies();
    code.visitMethodInsn(Opcodes.INVOKEINTERFACE, PACKAGE + "VectorSpecies", "length", "()I", true);
  }

  private void invoke(int opcode, String method, String descriptor) {
    code.visitMethodInsn(opcode, vector(), method, descriptor, false);
  }

  private String vector() {
    return PACKAGE + (type.equals(Type.FLOAT_TYPE) ? "FloatVector" : "DoubleVector");
  }
}
