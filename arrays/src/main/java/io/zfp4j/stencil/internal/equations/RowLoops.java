package io.zfp4j.stencil.internal.equations;

import io.zfp4j.internal.codec.Kernels;
import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Generates a small class for each kind of loop, which the JIT then vectorizes. The formula {@code
 * a + s * b} on floats becomes:
 *
 * <pre>{@code
 * float[] a = (float[]) rows[registers[operands[0]]], b = ..., out = ...;
 * float s = (float) scalars[operands[3]];
 * for (int x = from; x < to; x++) out[x] = a[x] + s * b[x];
 * }</pre>
 *
 * <p>Loops of the same form share a class, also between solvers, so each is compiled only once.
 */
public final class RowLoops {
  /** A generated loop. It is a class, because calls through an interface cost more. */
  public abstract static class RowLoop {
    RowLoop() {}

    /**
     * Computes the elements {@code from} to {@code to}.
     *
     * @param registers which of the rows each register stands for
     * @param operands the loop's registers, followed by the places of its scalars
     */
    public abstract void run(
        Object[] rows, int[] registers, double[] scalars, int[] operands, int from, int to);
  }

  /** All that a loop's code depends on. */
  private record Form(Program.Formula formula, int rows, int scalars, int output, boolean floats) {}

  /** Far more than real solvers have. Beyond it all are forgotten, so that they can be unloaded. */
  private static final int MOST_KEPT = 2048;

  private static final Map<Form, RowLoop> KEPT = new ConcurrentHashMap<>();

  // The local variables of run.
  private static final int ROWS = 1;
  private static final int REGISTERS = 2;
  private static final int SCALARS = 3;
  private static final int OPERANDS = 4;
  private static final int X = 5;
  private static final int TO = 6;
  private static final int FIRST_ROW = 7;

  private final Form form;
  private final Type type;
  private final MethodVisitor code;

  private RowLoops(Form form, MethodVisitor code) {
    this.form = form;
    this.code = code;
    type = form.floats ? Type.FLOAT_TYPE : Type.DOUBLE_TYPE;
  }

  /** Returns the code for a loop's own formula, or for a part of that. */
  public static RowLoop of(Program.Loop loop, Program.Formula formula, boolean floats) {
    if (KEPT.size() > MOST_KEPT) {
      KEPT.clear();
    }
    return KEPT.computeIfAbsent(
        new Form(formula, loop.rows().size(), loop.scalars().size(), loop.output(), floats),
        RowLoops::load);
  }

  private static RowLoop load(Form form) {
    if (!VectorCode.IS_USED || !VectorCode.canCompute(form.formula)) {
      return generate(form, false);
    }
    RowLoop vectors = generate(form, true);
    return Kernels.skipsWarmUp() ? vectors : new HandOver(generate(form, false), vectors);
  }

  private static RowLoop generate(Form form, boolean vectors) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    String parent = Type.getInternalName(RowLoop.class);
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER,
        Type.getInternalName(RowLoops.class) + "$Generated",
        null,
        parent,
        null);
    MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, parent, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    new RowLoops(
            form,
            writer.visitMethod(
                Opcodes.ACC_PUBLIC, "run", "([Ljava/lang/Object;[I[D[III)V", null, null))
        .emitRun(vectors);
    try {
      Class<?> generated =
          MethodHandles.lookup().defineHiddenClass(writer.toByteArray(), true).lookupClass();
      return generated.asSubclass(RowLoop.class).getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a generated loop", e);
    }
  }

  private void emitRun(boolean vectors) {
    for (int row = 0; row < form.rows; row++) {
      code.visitVarInsn(Opcodes.ALOAD, ROWS);
      code.visitVarInsn(Opcodes.ALOAD, REGISTERS);
      emitOperand(row);
      code.visitInsn(Opcodes.IALOAD);
      code.visitInsn(Opcodes.AALOAD);
      code.visitTypeInsn(Opcodes.CHECKCAST, "[" + type.getDescriptor());
      code.visitVarInsn(Opcodes.ASTORE, FIRST_ROW + row);
    }
    for (int scalar = 0; scalar < form.scalars; scalar++) {
      code.visitVarInsn(Opcodes.ALOAD, SCALARS);
      emitOperand(form.rows + scalar);
      code.visitInsn(Opcodes.DALOAD);
      emitForFloats(Opcodes.D2F);
      code.visitVarInsn(type.getOpcode(Opcodes.ISTORE), scalarVariable(scalar));
    }
    if (vectors) {
      // The plain loop below takes the cells that fill no whole vector.
      new VectorCode(code, type, row -> FIRST_ROW + row, this::scalarVariable, X)
          .emitLoop(form.formula, form.output, TO);
    }
    Label top = new Label();
    Label end = new Label();
    code.visitLabel(top);
    code.visitVarInsn(Opcodes.ILOAD, X);
    code.visitVarInsn(Opcodes.ILOAD, TO);
    code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
    emitElement(form.output);
    emit(form.formula);
    code.visitInsn(type.getOpcode(Opcodes.IASTORE));
    code.visitIincInsn(X, 1);
    code.visitJumpInsn(Opcodes.GOTO, top);
    code.visitLabel(end);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private void emitOperand(int number) {
    code.visitVarInsn(Opcodes.ALOAD, OPERANDS);
    code.visitIntInsn(Opcodes.SIPUSH, number);
    code.visitInsn(Opcodes.IALOAD);
  }

  private void emitElement(int row) {
    code.visitVarInsn(Opcodes.ALOAD, FIRST_ROW + row);
    code.visitVarInsn(Opcodes.ILOAD, X);
  }

  private int scalarVariable(int scalar) {
    return FIRST_ROW + form.rows + 2 * scalar;
  }

  private void emitForFloats(int opcode) {
    if (form.floats) {
      code.visitInsn(opcode);
    }
  }

  private void emit(Program.Formula formula) {
    switch (formula.operator()) {
      case CONSTANT ->
          code.visitVarInsn(type.getOpcode(Opcodes.ILOAD), scalarVariable(formula.operand()));
      case READ -> {
        emitElement(formula.operand());
        code.visitInsn(type.getOpcode(Opcodes.IALOAD));
      }
      case SHIFT -> {
        emitElement(formula.arguments().get(0).operand());
        code.visitLdcInsn(formula.operand());
        code.visitInsn(Opcodes.IADD);
        code.visitInsn(type.getOpcode(Opcodes.IALOAD));
      }
      case ADD -> emitArithmetic(formula, Opcodes.IADD);
      case SUBTRACT -> emitArithmetic(formula, Opcodes.ISUB);
      case MULTIPLY -> emitArithmetic(formula, Opcodes.IMUL);
      case DIVIDE -> emitArithmetic(formula, Opcodes.IDIV);
      case NEGATE -> emitArithmetic(formula, Opcodes.INEG);
      case ABS, MIN, MAX -> {
        formula.arguments().forEach(this::emit);
        emitInvocation(Math.class, formula.operator().lowerCase(), type, formula);
      }
      case SQRT, FLOOR -> emitInDoubles(Math.class, formula.operator().lowerCase(), formula);
      case EXP, LOG, SIN, COS, TANH, POW ->
          emitInDoubles(StrictMath.class, formula.operator().lowerCase(), formula);
      case LESS_OR_EQUAL -> emitInDoubles(Operator.class, "lessOrEqual", formula);
      default -> emitInDoubles(Operator.class, formula.operator().lowerCase(), formula);
    }
  }

  private void emitArithmetic(Program.Formula formula, int opcodeForInts) {
    formula.arguments().forEach(this::emit);
    code.visitInsn(type.getOpcode(opcodeForInts));
  }

  private void emitInDoubles(Class<?> owner, String method, Program.Formula formula) {
    for (Program.Formula argument : formula.arguments()) {
      emit(argument);
      emitForFloats(Opcodes.F2D);
    }
    emitInvocation(owner, method, Type.DOUBLE_TYPE, formula);
    emitForFloats(Opcodes.D2F);
  }

  private void emitInvocation(Class<?> owner, String method, Type of, Program.Formula formula) {
    String descriptor =
        "(" + of.getDescriptor().repeat(formula.arguments().size()) + ")" + of.getDescriptor();
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, Type.getInternalName(owner), method, descriptor, false);
  }
}
