// A Clang plugin that keeps clang-tidy's checks out of library headers. They would spend most of
// their time there, on findings that are never shown. clang-tidy 22 does this by itself, but
// clang-tidy 14 also proves that Clang 14 accepts the code.

#include <clang/AST/ASTConsumer.h>
#include <clang/AST/ASTContext.h>
#include <clang/Basic/SourceManager.h>
#include <clang/Frontend/FrontendPluginRegistry.h>

namespace {

// bugprone-forward-declaration-namespace compares our declarations with the libraries' classes.
void add_plain_classes(clang::Decl* declaration, std::vector<clang::Decl*>& scope) {
  if (declaration->getKind() == clang::Decl::CXXRecord) {
    if (declaration->getLexicalDeclContext()->isFileContext()) scope.push_back(declaration);
  } else if (llvm::isa<clang::NamespaceDecl, clang::LinkageSpecDecl>(declaration)) {
    for (clang::Decl* inner : llvm::cast<clang::DeclContext>(declaration)->decls()) {
      add_plain_classes(inner, scope);
    }
  }
}

class ScopeSetter : public clang::ASTConsumer {
  void HandleTranslationUnit(clang::ASTContext& context) override {
    std::vector<clang::Decl*> scope;
    for (clang::Decl* declaration : context.getTranslationUnitDecl()->decls()) {
      if (context.getSourceManager().isInSystemHeader(declaration->getLocation())) {
        add_plain_classes(declaration, scope);
      } else {
        scope.push_back(declaration);
      }
    }
    context.setTraversalScope(scope);
  }
};

class SkipLibraries : public clang::PluginASTAction {
  std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance&,
                                                        llvm::StringRef) override {
    return std::make_unique<ScopeSetter>();
  }
  bool ParseArgs(const clang::CompilerInstance&, const std::vector<std::string>&) override {
    return true;
  }
  ActionType getActionType() override { return AddBeforeMainAction; }
};

const clang::FrontendPluginRegistry::Add<SkipLibraries> kRegistered("skip-libraries", "");

}  // namespace
